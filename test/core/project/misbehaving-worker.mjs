/** Does what the name of the analysis says, as a defective or insatiable analysis would. */
export default function work({ task, port }) {
  port.postMessage({ type: "started" });
  const hoard = [];
  const action = task.request.analysis;
  if (action === "exit") process.exit(1);
  while (action === "spin");
  while (action === "hoard") hoard.push(new Array(100_000).fill(hoard.length));
  return { value: "fine" };
}
