// Stands in for a programme: a lantern that sways, played in the page's video element.

const canvas = Object.assign(document.createElement('canvas'), { width: 960, height: 540 });
const brush = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));

setInterval(() => {
  const x = 250 + 24 * Math.sin(Date.now() / 900);
  const glow = brush.createRadialGradient(x, 150, 10, x, 150, 230);
  glow.addColorStop(0, '#ffd27a');
  glow.addColorStop(0.3, '#e03a24');
  glow.addColorStop(0.32, '#4a1418');
  glow.addColorStop(1, '#120d1c');
  brush.fillStyle = glow;
  brush.fillRect(0, 0, canvas.width, canvas.height);
}, 100);

/** @type {HTMLVideoElement} */ (document.getElementById('show')).srcObject = canvas.captureStream();
