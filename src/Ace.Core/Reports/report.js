
// Above: uPlot, copyright (c) 2022 Leon Sorokin, under the MIT licence.
(() => {
  const points = JSON.parse(document.getElementById('points').textContent);
  const host = document.getElementById('chart');
  const colour = name => getComputedStyle(document.body).getPropertyValue(name).trim();
  const size = () => ({ width: host.clientWidth, height: 300 });
  const utc = seconds => new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ');
  const axis = { stroke: colour('--faint'), grid: { stroke: colour('--rule'), width: 1 }, ticks: { show: false } };

  // A score has no upper limit, and one huge score would press the rest flat on a linear axis.
  const [lowest, highest] = [...points.ordinary, ...points.anomalies, ...points.thresholds]
    .reduce(([low, high], score) => score === null ? [low, high] : [Math.min(low, score), Math.max(high, score)], [Infinity, 0]);
  const bottom = Math.max(0, lowest - 1), top = highest * 1.15 + 1;
  const ticks = [0, 2, 5];
  while (ticks.at(-1) < top) {
    ticks.push(top > 1e4 ? 10 * ticks.at(-1) : ticks.length < 5 ? 10 * (ticks.length - 2) : 10 * ticks.at(-3));
  }

  // One square for each pixel that has any point, so that a million of them draw at once.
  const dots = side => (plot, series, first, last) => {
    const path = new Path2D(), drawn = new Set(), pixels = side * uPlot.pxRatio;
    for (let i = first; i <= last; i++) {
      if (plot.data[series][i] !== null) {
        const x = Math.round(plot.valToPos(plot.data[0][i], 'x', true)), y = Math.round(plot.valToPos(plot.data[series][i], 'y', true));
        if (!drawn.has(x * 8192 + y)) {
          drawn.add(x * 8192 + y);
          path.rect(x - pixels / 2, y - pixels / 2, pixels, pixels);
        }
      }
    }
    return { fill: path };
  };

  // Anomalies are few among many, so the cursor takes the nearest one within reach.
  const snap = (plot, series, nearest) => {
    const distance = i => Math.abs(plot.valToPos(points.x[i], 'x') - plot.cursor.left) + Math.abs(plot.valToPos(points.anomalies[i], 'y') - plot.cursor.top);
    const best = Object.keys(points.rows).map(Number).reduce((kept, i) => kept === null || distance(i) < distance(kept) ? i : kept, null);
    return best !== null && distance(best) < 20 ? best : nearest;
  };

  const explain = plot => {
    const row = document.querySelectorAll('#anomalies .reason')[points.rows[plot.cursor.idxs?.[0]]];
    document.getElementById('pointed').textContent = row?.textContent ?? '';
  };

  const marks = (label, name, side) => ({ label, stroke: colour(name), fill: colour(name), width: 0, paths: dots(side), points: { show: false } });
  const margin = (plot, from, to) => {
    const room = (to - from) / 100 || (points.isTime ? 60 : 1);
    return [from - room, to + room];
  };

  // The date goes under the first tick of each day.
  const clock = (plot, splits, index, space, step) => splits.map(utc).map((text, i, all) => {
    const date = text.slice(0, 10), time = text.slice(11, step < 60 ? 19 : 16);
    return step >= 86400 ? date : all[i - 1]?.startsWith(date) ? time : `${time}\n${date}`;
  });

  const plot = new uPlot({
    ...size(),
    tzDate: seconds => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
    scales: { x: { time: points.isTime, range: margin }, y: { distr: 4, asinh: 4, range: [bottom, top] } },
    axes: [points.isTime ? { ...axis, space: 80, values: clock } : axis, { ...axis, splits: () => ticks.filter(tick => tick >= bottom && tick <= top), filter: (plot, splits) => splits }],
    cursor: { dataIdx: snap },
    hooks: { setCursor: [explain] },
    series: [
      points.isTime ? { label: 'Time', value: (plot, x) => x === null ? '--' : utc(x) } : { label: 'Record' },
      marks('Normal', '--normal', 2),
      marks('Anomaly', '--anomaly', 6),
      { label: 'Threshold', stroke: colour('--anomaly'), dash: [6, 4], spanGaps: true, points: { show: false } },
    ],
  }, [points.x, points.ordinary, points.anomalies, points.thresholds], host);

  addEventListener('resize', () => plot.setSize(size()));
})();
