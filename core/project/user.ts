import { userInfo } from "node:os";

/** The author to suggest. Empty for a user without an entry in the system's list, as in some containers. */
export function userName(): string {
  try {
    return userInfo().username;
  } catch {
    return "";
  }
}
