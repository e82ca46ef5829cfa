// The 3D view. It fills a depth buffer itself, so it works without WebGL, as on remote desktops, and it prints.
(() => {
  const element = (id) => document.getElementById(id);
  const unpack = (text, Kind) => new Kind(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
  const scene = JSON.parse(element("scene").textContent);
  const spots = JSON.parse(element("spots").textContent).map((spot, at) => ({ ...spot, ...scene.places[at] }));
  const meshes = scene.meshes.map((mesh) => ({ points: unpack(mesh.points, Float32Array), faces: unpack(mesh.faces, Uint32Array), typicalArea: mesh.area }));
  const canvas = element("view"), context = canvas.getContext("2d"), { width, height } = canvas;
  const image = context.createImageData(width, height), pixels = new Uint32Array(image.data.buffer);
  const depths = new Float32Array(width * height);
  const RAMP = [[49, 84, 160], [116, 173, 209], [224, 243, 248], [254, 224, 144], [244, 109, 67], [165, 0, 38]];
  const MODE_SIZE = 0.05; // of the length
  const LEAST_OUTLINED = 100; // pixels in a typical face
  const ROW = 23, MOST_LABELS = 40; // pixels from one label to the next
  let layer, camera, isOutlined, isQueued = false;

  const palette = Array.from({ length: 256 }, (_, level) => {
    const along = (level / 255.001) * (RAMP.length - 1), at = Math.floor(along);
    return RAMP[at].map((value, channel) => value + (RAMP[at + 1][channel] - value) * (along - at));
  });
  const packed = ([r, g, b], light) => (255 << 24) | ((b * light) << 16) | ((g * light) << 8) | (r * light);
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const bounds = [0, 1, 2].map((axis) => {
    const values = meshes[0].points.filter((_, at) => at % 3 === axis);
    return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  });
  const length = bounds[0][1] - bounds[0][0];

  // The ends of the lines in which z = 0 cuts the faces.
  function waterlineOf({ points, faces }) {
    const ends = [];
    for (let corner = 0; corner < faces.length; corner++) {
      const a = 3 * faces[corner], b = 3 * faces[corner - (corner % 4) + ((corner + 1) % 4)];
      if (points[a + 2] < -1e-3 === points[b + 2] < -1e-3) continue;
      const share = (points[a + 2] + 1e-3) / (points[a + 2] - points[b + 2]);
      ends.push(...[0, 1, 2].map((axis) => points[a + axis] + share * (points[b + axis] - points[a + axis])));
    }
    return ends;
  }

  function chooseLayer() {
    const chosen = scene.layers[element("layer").selectedIndex], mesh = meshes[chosen.mesh];
    layer = { ...chosen, ...mesh, waterline: chosen.values ? waterlineOf(mesh) : [] };
    if (chosen.values) layer.levels = unpack(chosen.values, Uint8Array);
    else {
      const moves = unpack(chosen.moves, Int8Array);
      layer.points = mesh.points.map((value, at) => value + (moves[at] / 127) * MODE_SIZE * length);
      layer.levels = Uint8Array.from({ length: mesh.faces.length / 4 }, (_, face) =>
        Math.min(255, 2 * Math.hypot(...moves.subarray(3 * mesh.faces[4 * face], 3 * mesh.faces[4 * face] + 3))));
      Object.assign(layer, { low: 0, high: 1 });
    }
  }

  function choosePlace() {
    const spot = spots[element("place").selectedIndex - 1], eye = spot ? spot.eye : [0.45, 0.8, 0.4];
    const across = Math.max(length / width, (1.1 * (bounds[1][1] - bounds[1][0])) / height);
    camera = {
      centre: spot ? [...spot.point] : bounds.map(([low, high]) => (low + high) / 2),
      scale: spot ? height / (2 * spot.reach) : (spots.length ? 0.82 : 0.95) / across,
      bearing: Math.atan2(eye[1], eye[0]),
      elevation: Math.atan2(eye[2], Math.hypot(eye[0], eye[1])),
      spot,
    };
  }

  function axes() {
    const [cb, sb, ce, se] = [camera.bearing, camera.elevation].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
    return { right: [-sb, cb, 0], up: [-se * cb, -se * sb, ce], eye: [ce * cb, ce * sb, se] };
  }

  // Pixels across and down, and depth towards the eye in the same unit.
  function projected(points) {
    const { right, up, eye } = axes(), screen = new Float32Array(points.length), arm = [0, 0, 0];
    for (let at = 0; at < points.length; at += 3) {
      for (let axis = 0; axis < 3; axis++) arm[axis] = (points[at + axis] - camera.centre[axis]) * camera.scale;
      screen[at] = width / 2 + dot(arm, right);
      screen[at + 1] = 0.47 * height - dot(arm, up);
      screen[at + 2] = dot(arm, eye);
    }
    return screen;
  }

  // The sides a-b and b-c are edges of the face. The third is too, unless it is a quadrilateral's diagonal.
  function triangle(screen, a, b, c, colour, isWhole) {
    const x = screen[a], y = screen[a + 1], z = screen[a + 2];
    const ux = screen[b] - x, uy = screen[b + 1] - y, uz = screen[b + 2] - z;
    const vx = screen[c] - x, vy = screen[c + 1] - y, vz = screen[c + 2] - z;
    const area = ux * vy - uy * vx, size = Math.abs(area);
    if (!size) return;
    const [nx, ny] = [uy * vz - uz * vy, uz * vx - ux * vz];
    const light = 0.76 + (0.24 * Math.abs(0.3 * nx - 0.5 * ny + 0.81 * area)) / Math.sqrt(nx * nx + ny * ny + area * area);
    const fill = packed(colour, light), line = packed(colour, 0.6 * light), pen = isOutlined && size > 12 ? 0.55 / size : -1;
    const nearAB = pen * Math.hypot(ux, uy), nearBC = pen * Math.hypot(vx - ux, vy - uy), nearCA = isWhole ? pen * Math.hypot(vx, vy) : -1;
    const left = Math.max(0, Math.ceil(x + Math.min(0, ux, vx))), right = Math.min(width - 1, x + Math.max(0, ux, vx));
    const bottom = Math.min(height - 1, y + Math.max(0, uy, vy));
    for (let row = Math.max(0, Math.ceil(y + Math.min(0, uy, vy))); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const s = ((column - x) * vy - (row - y) * vx) / area, t = (ux * (row - y) - uy * (column - x)) / area;
        const depth = z + s * uz + t * vz, at = row * width + column;
        if (s < -1e-6 || t < -1e-6 || s + t > 1 + 1e-6 || depth <= depths[at]) continue;
        depths[at] = depth;
        pixels[at] = t < nearAB || 1 - s - t < nearBC || s < nearCA ? line : fill;
      }
    }
  }

  function paintFaces() {
    const { points, faces, levels } = layer, screen = projected(points), { spot } = camera;
    const near = element("cut").checked ? Math.sign(axes().eye[1]) : 0, reach = (0.9 * width) / camera.scale / 2;
    const isAway = (at) => spot && Math.hypot(...spot.point.map((value, axis) => points[at + axis] - value)) > reach;
    isOutlined = layer.typicalArea * camera.scale ** 2 > LEAST_OUTLINED;
    pixels.fill(0xffffffff);
    depths.fill(-Infinity);
    for (let face = 0; face < levels.length; face++) {
      const a = 3 * faces[4 * face], b = 3 * faces[4 * face + 1], c = 3 * faces[4 * face + 2], d = 3 * faces[4 * face + 3];
      if (near * (points[a + 1] + points[c + 1]) > 0 || isAway(a)) continue;
      triangle(screen, a, b, c, palette[levels[face]], c === d);
      if (c !== d) triangle(screen, c, d, a, palette[levels[face]], false);
    }
    if (!near) paintWaterline();
    context.putImageData(image, 0, 0);
  }

  const isInside = (x, y) => x >= 0 && x < width - 1 && y >= 0 && y < height - 1;
  const isSeen = (x, y, depth, slack) => isInside(x, y) && depth + slack >= depths[Math.round(y) * width + Math.round(x)];

  function paintWaterline() {
    const ends = camera.spot ? [] : projected(layer.waterline), blue = packed([0, 70, 255], 1);
    for (let at = 0; at < ends.length; at += 6) {
      const steps = Math.min(width, Math.ceil(Math.hypot(ends[at + 3] - ends[at], ends[at + 4] - ends[at + 1])));
      for (let step = 0; step < steps; step++) {
        const [x, y, depth] = [0, 1, 2].map((axis) => ends[at + axis] + ((ends[at + 3 + axis] - ends[at + axis]) * step) / steps);
        const pixel = Math.round(y) * width + Math.round(x);
        if (isSeen(x, y, depth, 3)) pixels[pixel] = pixels[pixel + width] = blue;
      }
    }
  }

  // In a column at each side, so that no line crosses a label. Lines that would cross each other swap labels.
  function labelled(marks) {
    const middle = marks.length > 1 ? Math.ceil(marks.length / 2) : 1, byX = [...marks].sort((a, b) => a.x - b.x);
    [byX.slice(0, middle), byX.slice(middle)].forEach((side, isRight) => {
      const wide = Math.max(0, ...side.map((mark) => context.measureText(mark.label).width)) + 10;
      side.sort((a, b) => a.y - b.y).forEach((mark, row) => {
        Object.assign(mark, { wide, left: isRight ? width - wide - 6 : 6, top: 8 + ROW * row });
        mark.edge = mark.left + (isRight ? 0 : wide);
      });
      const reach = (mark, top) => Math.hypot(mark.x - mark.edge, mark.y - top - 10);
      for (let hasSwapped = true; hasSwapped; ) {
        hasSwapped = false;
        for (const a of side) for (const b of side) {
          if (reach(a, b.top) + reach(b, a.top) >= reach(a, a.top) + reach(b, b.top) - 1e-6) continue;
          [a.top, b.top, hasSwapped] = [b.top, a.top, true];
        }
      }
    });
    return marks;
  }

  function paintSpots() {
    const shown = camera.spot ? [camera.spot] : [...spots].sort((a, b) => b.fails - a.fails).slice(0, MOST_LABELS);
    const marks = shown.map((spot) => {
      const [x, y, depth] = projected(spot.point), label = spot.name.length > 32 ? `${spot.name.slice(0, 31)}…` : spot.name;
      return { x, y, label, colour: spot.fails ? "#b3261e" : "#1f6f43", isHidden: !isSeen(x, y, depth, 4) };
    });
    for (const mark of labelled(marks.filter(({ x, y }) => isInside(x, y)))) {
      context.strokeStyle = context.fillStyle = mark.colour;
      context.setLineDash(mark.isHidden ? [5, 4] : []);
      context.stroke(new Path2D(`M ${mark.edge} ${mark.top + 10} L ${mark.x} ${mark.y}`));
      context.setLineDash([]);
      context.fillRect(mark.left, mark.top, mark.wide, 20);
      const dot = new Path2D();
      dot.arc(mark.x, mark.y, 4.5, 0, 2 * Math.PI);
      context.fillStyle = mark.isHidden ? "#fff" : mark.colour;
      context.fill(dot);
      context.stroke(dot);
      context.fillStyle = "#fff";
      context.fillText(mark.label, mark.left + 5, mark.top + 15);
    }
  }

  // The ship's axes, in a corner.
  function paintAxes() {
    const { right, up } = axes(), [x, y] = [width - 100, height - 75];
    context.strokeStyle = context.fillStyle = "#1d2730";
    ["bow", "port", "up"].forEach((name, axis) => {
      const [across, down] = [right[axis], -up[axis]], size = Math.hypot(across, down);
      if (size < 0.2) return;
      context.stroke(new Path2D(`M ${x} ${y} l ${42 * across} ${42 * down}`));
      const beyond = 42 + 18 / size;
      context.fillText(name, x + beyond * across - context.measureText(name).width / 2, y + beyond * down + 5);
    });
  }

  function paintScale() {
    const left = 20, top = height - 42;
    context.fillStyle = "#ffffffdd";
    context.fillRect(0, top - 28, Math.max(570, context.measureText(layer.title).width + 40), 70);
    palette.forEach((colour, level) => {
      context.fillStyle = `rgb(${colour})`;
      context.fillRect(left + 2 * level, top, 2, 12);
    });
    context.fillStyle = "#1d2730";
    context.fillText(layer.title, left, top - 8);
    for (let step = 0; step <= 4; step++) {
      const value = layer.low + ((layer.high - layer.low) * step) / 4;
      const shown = Number((layer.log ? 10 ** value : value).toPrecision(2));
      const text = shown && shown < 0.001 ? shown.toExponential(1) : String(shown);
      context.fillText(text, left + 128 * step - (context.measureText(text).width * step) / 4, top + 30);
    }
  }

  function paint() {
    isQueued = false;
    context.font = "15px system-ui, sans-serif";
    paintFaces();
    paintSpots();
    paintAxes();
    paintScale();
  }

  const repainting = (change) => (event) => {
    if (change(event) === false || isQueued) return;
    isQueued = true;
    requestAnimationFrame(paint);
  };

  function drag(event) {
    if (!event.buttons) return false;
    const { right, up } = axes(), metres = width / canvas.clientWidth / camera.scale;
    if (event.shiftKey) camera.centre = camera.centre.map((value, axis) => value + metres * (event.movementY * up[axis] - event.movementX * right[axis]));
    else {
      camera.bearing -= event.movementX / 150;
      camera.elevation = Math.max(-1.57, Math.min(1.57, camera.elevation + event.movementY / 150));
    }
  }

  function zoom(event) {
    if (!event.ctrlKey && !event.metaKey) return false;
    event.preventDefault();
    camera.scale *= event.deltaY < 0 ? 1.2 : 1 / 1.2;
  }

  scene.layers.forEach((each) => element("layer").add(new Option(each.title)));
  ["The whole ship", ...spots.map((spot) => spot.name)].forEach((name) => element("place").add(new Option(name)));
  element("layer").selectedIndex = Math.max(0, scene.layers.findIndex((each) => each.log));
  element("layer").addEventListener("change", repainting(chooseLayer));
  element("place").addEventListener("change", repainting(choosePlace));
  element("cut").addEventListener("change", repainting(() => true));
  canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
  canvas.addEventListener("pointermove", repainting(drag));
  canvas.addEventListener("wheel", repainting(zoom), { passive: false });
  chooseLayer();
  choosePlace();
  paint();
})();
