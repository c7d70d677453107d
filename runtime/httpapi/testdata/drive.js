// Works the server's page as a user would, judging by its pixels and its words.
(async () => {
  const canvas = document.querySelector("canvas"), byId = id => document.getElementById(id);
  // The browser's virtual clock does not wait for an answer to be read, but it does for a request.
  async function pause() {
    while (byId("panel").ariaBusy === "true") await fetch("health");
    await new Promise(done => setTimeout(done, 300));
  }
  const pointer = (type, x, y) => canvas.dispatchEvent(new PointerEvent(type, { pointerId: 1, clientX: x, clientY: y, bubbles: true }));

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

  const sights = {};
  async function look(name) {
    await pause();
    return sights[name] = {
      start: colour(0x059669), end: colour(0xdc2626), route: colour(0x2563eb).n,
      area: find((r, g, b) => r > 180 && r < 210 && b > r + 20).n,
      title: byId("title").textContent, legend: byId("legend").textContent, problem: byId("problem").textContent,
      directions: [...document.querySelectorAll("#directions li span:first-child")].map(span => span.textContent),
      address: location.hash.slice(1),
    };
  }
  function drag(from, x, y) {
    pointer("pointerdown", from.x, from.y);
    pointer("pointermove", (from.x + x) / 2, (from.y + y) / 2);
    pointer("pointermove", x, y);
    pointer("pointerup", x, y);
  }

  // The address puts the markers on the ladder's two end streets, 6 units apart.
  const { start, end } = await look("first"), unit = (end.x - start.x) / 6;
  drag(end, start.x + 3 * unit, start.y - 2 * unit);
  const north = await look("north");
  drag(north.end, start.x + 2 * unit, start.y + 50 * unit);
  await look("island");

  [...document.querySelectorAll("button")].find(button => button.textContent === "Isochrones").click();
  const minutes = document.querySelector("input");
  minutes.value = "0.25 0.5";
  minutes.dispatchEvent(new Event("change"));
  await look("isochrones");
  drag({ x: 600, y: 300 }, 600, 300);
  await look("clicked");
  drag({ x: 400, y: 100 }, 420, 110);
  await look("panned");
  report({ sights, errors });
})().catch(error => document.title = `failed: ${error} after ${errors}`);
