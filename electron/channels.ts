/** The IPC channels between the preload script and the main process. */
export const CHANNELS = {
  call: "faultline:call",
  chooseProject: "faultline:choose-project",
  saveFile: "faultline:save-file",
  event: "faultline:event",
} as const;
