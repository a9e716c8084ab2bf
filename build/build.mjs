/** `npm run build`, and the `prepare` step of an install or a pack. */
import { bundle } from "./bundle.mjs";

await bundle();
