/** For a child process of ours. The host's flags, such as --inspect or a loader, are not meant for it. */
export function childEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, NODE_OPTIONS: '', WATCH_REPORT_DEPENDENCIES: undefined }
}
