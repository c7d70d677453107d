// Works a page as a user would, judging by its pixels, and reports what it
// found. The page's own names are not used.
(async () => {
  const canvas = document.querySelector("canvas"), byId = id => document.getElementById(id);
  const settle = () => new Promise(done => setTimeout(done, 300));
  const pointer = (type, pointerId, x, y) =>
    canvas.dispatchEvent(new PointerEvent(type, { pointerId, clientX: x, clientY: y, bubbles: true }));
  const key = key => canvas.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));

  // The middle and the number of the pixels whose colour passes a test.
  function find(test) {
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let x = 0, y = 0, n = 0;
    for (let i = 0; i < data.length / 4; i++) {
      if (test(data[4 * i], data[4 * i + 1], data[4 * i + 2])) [x, y, n] = [x + i % width, y + Math.floor(i / width), n + 1];
    }
    return { x: x / n / devicePixelRatio, y: y / n / devicePixelRatio, n };
  }
  const colour = rgb => find((r, g, b) => (r << 16 | g << 8 | b) === rgb);
  const look = () => {
    const start = colour(0x059669), end = colour(0xdc2626);
    return { x: start.x, y: start.y, east: end.x - start.x, north: start.y - end.y };
  };

  const found = { views: {}, pixels: {} };
  async function after(name, act) {
    key("0");
    key("-"); // room to move
    act();
    await settle();
    found.views[name] = look();
  }
  await settle();
  found.pixels.route = colour(0x2563eb).n;
  found.pixels.road = find((r, g, b) => r > 130 && r < 200 && Math.abs(b - r) < 14 && Math.abs(g - r) < 14).n;
  found.pixels.area = find((r, g, b) => r > 180 && r < 210 && b > r + 20).n;
  found.pixels.spot = colour(0xffc428).n;
  found.ratio = canvas.width / canvas.clientWidth;

  await after("rest", () => {});
  const { x, y } = found.views.rest;
  pointer("pointermove", 1, x, y);
  found.text = Object.fromEntries(["title", "subtitle", "credit", "legend", "tip"].map(id => [id, byId(id).textContent]));
  found.text.tab = document.title;
  found.scale = { text: byId("scale").textContent, width: byId("scale").getBoundingClientRect().width };

  await after("drag", () => {
    pointer("pointerdown", 1, 400, 300);
    pointer("pointermove", 1, 430, 280);
    pointer("pointerup", 1, 430, 280);
    pointer("pointermove", 1, 100, 100);
  });
  await after("arrow", () => key("ArrowRight"));
  await after("wheel", () => canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: 240, clientX: x, clientY: y })));
  await after("button", () => byId("in").click());
  await after("pinch", () => {
    pointer("pointerdown", 1, x, y);
    pointer("pointerdown", 2, x + 100, y);
    pointer("pointermove", 2, x + 50, y);
    pointer("pointerup", 1, x, y);
    pointer("pointerup", 2, x + 50, y);
  });
  found.errors = errors;
  report(found);
})().catch(error => document.title = `failed: ${error} after ${errors}`);
