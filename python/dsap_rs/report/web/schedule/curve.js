// The objective at each deadline, above its lower bound where the two differ.

const points = data.points.map(([deadline, value]) => [deadline, value]);
const bounds = data.points.filter(([, , bound]) => bound !== null).map(([deadline, , bound]) => [deadline, bound]);
const hasGap = data.points.some(([, value, bound]) => bound !== null && bound < value);
const [first, last] = [points[0][0], points.at(-1)[0]];
const margin = Math.max(0.5, (last - first) / 40);
const tickStep = roundStep(Math.max(1, (last - first) / 10));

chart(byId("curve"), {
  description: `${data.aim} goes from ${amount(points[0][1])} at a deadline of ${first} to ${amount(points.at(-1)[1])} at ${last}`,
  series: [
    ...(hasGap ? [{ points: bounds, kind: "limit", name: "lower bound" }] : []),
    { points, shape: "steps" },
    { points, shape: "dots" },
  ],
  floor: Math.min(...[...points, ...bounds].map(([, value]) => value)),
  x: { from: first - margin, to: last + margin, title: "deadline", ticks: steps(Math.ceil(first / tickStep) * tickStep, last, tickStep) },
  pointTitle: ([deadline, value]) => `Deadline ${amount(deadline)}: ${amount(value)}`,
  width: 600,
  height: 340,
});
