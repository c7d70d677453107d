// Makes the map of package render interactive: its markers can be dragged, and the
// server's answers take the place of the scene. Text goes in only as textContent.

const app = scene.app;
const toLine = points => lineOf(points.flatMap(toWorld));
const roundLength = metres => amount(metres < 1000 ? Math.round(metres) : Math.round(metres / 100) * 100, "m");
const inURL = point => point.map(degrees => degrees.toFixed(6)).join();

// The ends of the route, as [longitude, latitude]. Isochrones are drawn from the first.
// The address keeps them, so that they last through a reload or a change of profile.
const ends = markers.map(marker => toDegrees(marker.lines[0].xy));
const inAddress = location.hash.slice(1).split(";").map(point => point.split(",").map(Number));
const nearThisMap = point => {
  const [x, y] = toWorld(point), margin = Math.max(extent.x1 - extent.x0, extent.y1 - extent.y0) / 4;
  return x > extent.x0 - margin && x < extent.x1 + margin && y > extent.y0 - margin && y < extent.y1 + margin;
};
if (inAddress.length === 2 && inAddress.every(nearThisMap)) ends.splice(0, 2, ...inAddress);
let mode = "Route";

function choice(parent, names, chosen, choose) {
  const group = add(parent, "div", "", "choice");
  const press = chosen => [...group.children].forEach((button, i) => button.setAttribute("aria-pressed", names[i] === chosen));
  for (const name of names) {
    add(group, "button", name || "default").onclick = () => {
      press(name);
      choose(name);
    };
  }
  press(chosen);
}

const controls = Object.assign(document.createElement("div"), { id: "controls" });
$("subtitle").after(controls);
if (app.profiles.length > 1) choice(controls, app.profiles, app.profile, name => location.search = `profile=${name}`);
choice(controls, ["Route", "Isochrones"], mode, name => {
  mode = name;
  minutes.parentElement.hidden = mode === "Route";
  update(true);
});
const minutes = add(add(controls, "label", "Minutes"), "input");
minutes.value = [2, 4, 6].map(n => Math.min(n, app.maxIsochrone / 60 * n / 6)).join(", ");
minutes.parentElement.hidden = true;
minutes.onchange = () => update(true);
minutes.onkeydown = e => e.stopPropagation(); // keys must not move the map
const problem = Object.assign(add(controls, "p"), { id: "problem", role: "alert" });

async function ask(url) {
  const response = await fetch(url).catch(() => { throw new Error("The server does not answer."); });
  const answer = await response.json();
  if (answer.code !== "Ok") throw new Error(answer.message);
  return answer;
}

const serviceURL = (service, points) => `${service}/v1/${app.profile || "default"}/${points.map(inURL).join(";")}`;

async function findRoute() {
  const { routes: [route] } = await ask(`${serviceURL("route", ends)}?steps=true&overview=full&geometries=geojson`);
  return {
    title: `${amount(Math.round(route.duration), "s")}, ${roundLength(route.distance)}`,
    routes: [{ label: route.legs[0].summary || "Route", lines: [toLine(route.geometry.coordinates)] }],
    directions: route.legs[0].steps.map(({ maneuver, distance }) => ({
      label: maneuver.instruction,
      note: distance ? roundLength(distance) : "",
      lines: [toLine([maneuver.location])],
    })),
  };
}

async function findIsochrones() {
  const limits = minutes.value.split(/[\s,;]+/).filter(Boolean).map(text => 60 * text);
  if (!limits.length || !limits.every(limit => limit > 0)) throw new Error("Give some minutes, such as 5, 10, 15.");
  const { features } = await ask(`${serviceURL("isochrone", [ends[0]])}?limits=${limits}`);
  return {
    title: `Within ${amount(Math.max(...limits), "s")}`,
    areas: features.map(f => ({ label: amount(f.properties.limit, "s"), lines: f.geometry.coordinates.flat().map(toLine) })),
  };
}

function placeMarkers() {
  const kinds = mode === "Route" ? ["start", "end"] : ["start"];
  markers.splice(0, Infinity, ...kinds.map((kind, i) => ({ kind, lines: [toLine([ends[i]])] })));
}

// One request is under way at a time. What changes meanwhile is asked for after it.
let asking = false, outdated = false, refit = false;

async function update(fit) {
  placeMarkers();
  pan(0, 0);
  [outdated, refit] = [true, refit || fit];
  if (asking) return;
  $("panel").ariaBusy = asking = true;
  while (outdated) {
    outdated = false;
    const found = await (mode === "Route" ? findRoute() : findIsochrones()).catch(error => ({ error }));
    const groundChanges = areas.length || found.areas;
    for (const [name, shapes] of Object.entries({ routes, areas, directions })) shapes.splice(0, Infinity, ...found[name] ?? []);
    problem.textContent = found.error?.message ?? "";
    scene.title = found.title ?? mode;
    scene.subtitle = mode === "Route" ? "Drag the two markers." : "Click on the map.";
    writePanel(show);
    if (refit && !outdated) {
      refit = false;
      home();
    } else {
      paint(Boolean(groundChanges));
    }
  }
  $("panel").ariaBusy = asking = false;
}

const pointAt = (x, y) => toDegrees([(x - view.x) / view.scale, (y - view.y) / view.scale]);
const markerAt = e => e.target === map && markersInSight(view).findLast(m => Math.hypot(m.x - e.clientX, m.y - e.clientY) < 18);
const remember = () => history.replaceState(null, "", `#${ends.map(inURL).join(";")}`);

// These listeners come before those that pan the map, and keep a marker's drag from them.
let drag, pressed;
addEventListener("pointerdown", e => {
  const hit = e.button === 0 && !pointers.size && markerAt(e);
  pressed = e.target === map && e.button === 0 && !hit && !pointers.size && e;
  if (!hit) return;
  drag = { id: e.pointerId, end: markers.indexOf(hit.marker), dx: hit.x - e.clientX, dy: hit.y - e.clientY };
  e.stopPropagation();
}, true);
addEventListener("pointermove", e => {
  map.classList.toggle("on-marker", Boolean(drag || markerAt(e)));
  if (pressed && Math.hypot(e.clientX - pressed.clientX, e.clientY - pressed.clientY) > 4) pressed = null;
  if (e.pointerId !== drag?.id) return;
  e.stopPropagation();
  ends[drag.end] = pointAt(e.clientX + drag.dx, e.clientY + drag.dy);
  update(false);
}, true);
for (const type of ["pointerup", "pointercancel"]) {
  addEventListener(type, e => {
    const clicked = pressed && type === "pointerup" && mode !== "Route";
    if (clicked) {
      ends[0] = pointAt(e.clientX, e.clientY);
      update(false);
    }
    if (clicked || drag) remember();
    drag = pressed = null;
  }, true);
}

// The page has only the main roads of a large network. The rest are fetched for the
// window when it comes to rest, if they are few enough to draw.
if (scene.thinned || app.sampled) {
  const [minor] = roadClasses, builtIn = minor.length;
  scene.remarks = ["Zoom in to see every road."];
  let last, fetched;
  setInterval(async () => {
    const corners = [pointAt(0, view.height), pointAt(view.width, 0)].map(inURL).join(";");
    const resting = corners === last;
    last = corners;
    if (!resting || corners === fetched) return;
    fetched = corners;
    const { roads = [] } = await ask(`roads?${new URLSearchParams({ profile: app.profile, corners })}`).catch(() => ({}));
    if (corners !== fetched) return;
    minor.length = builtIn;
    for (const road of roads) minor.push(toLine(road));
    paint(true);
  }, 250);
}

update(true);
