(() => {
  const scene = JSON.parse(document.getElementById("scene").textContent);
  const frame = document.getElementById("map");
  const map = L.map(frame, {
    crs: L.CRS.Simple, preferCanvas: true, attributionControl: false, zoomSnap: 0.25,
    minZoom: -20, maxZoom: Math.log2(64 / scene.cell), renderer: L.canvas({ tolerance: 8 }),
  }).fitBounds(scene.bounds);
  map.setMinZoom(map.getZoom() - 1).setMaxBounds(L.latLngBounds(scene.bounds).pad(1));
  map.createPane("ground").style.zIndex = 300;
  L.control.scale({ imperial: false }).addTo(map);
  L.imageOverlay(scene.hillshade, scene.bounds, { pane: "ground" }).addTo(map);

  const cells = L.imageOverlay(scene.overlays[0].image, scene.bounds, { pane: "ground", className: "cells" });
  const chooser = document.getElementById("layer"), legend = document.getElementById("legend");
  chooser.onchange = () => {
    const overlay = scene.overlays[chooser.value];
    legend.style.visibility = overlay ? "visible" : "hidden";
    if (!overlay) return cells.remove();
    cells.setUrl(overlay.image).addTo(map);
    legend.querySelectorAll("b").forEach((label, number) => { label.textContent = overlay.labels[number]; });
  };
  chooser.onchange();

  // A name is the user's own text, so it is never set as HTML.
  const card = (lines) => {
    const box = document.createElement("div");
    for (const line of lines.filter(Boolean)) box.appendChild(document.createElement("div")).textContent = line;
    box.firstChild.style.fontWeight = 700;
    return box;
  };
  const houses = L.layerGroup().addTo(map), byRank = new Map();
  const radius = scene.houses.length > 2000 ? 2 : 4;
  // The worst are drawn last, and so on top.
  for (const [north, east, level, rank, name, chance, threat, latitude, longitude] of scene.houses.reverse()) {
    const marker = L.circleMarker([north, east], {
      radius: radius + (level || 0) / 2, weight: 1.5, color: level > 2 ? "#fff" : "#000",
      fillColor: level === null ? "#8c959f" : scene.ramp[level], fillOpacity: 1,
    }).addTo(houses);
    marker.bindPopup(() => card([
      rank ? `${rank}. ${name}` : name, rank && `${frame.dataset.chance}: ${chance}`, threat,
      `${latitude.toFixed(5)}, ${longitude.toFixed(5)}`,
    ]));
    byRank.set(String(rank), marker);
  }
  const toggle = document.getElementById("show-houses");
  if (toggle) toggle.onchange = () => (toggle.checked ? houses.addTo(map) : houses.remove());
  for (const link of document.querySelectorAll("a[data-rank]")) {
    link.onclick = () => {
      const marker = byRank.get(link.dataset.rank);
      toggle.checked = true;
      houses.addTo(map);
      map.setView(marker.getLatLng(), Math.max(map.getZoom(), Math.log2(6 / scene.cell)), { animate: false });
      marker.openPopup();
    };
  }
})();
