/** Names the tests that were skipped for want of an outside program. */
export default class SkipReporter {
  onTestRunEnd(modules) {
    for (const module of modules) {
      const skipped = [...module.children.allTests('skipped')];
      if (skipped.length > 0) console.log(`Skipped in ${module.relativeModuleId}:`);
      for (const { fullName } of skipped) console.log(`  ${fullName}`);
    }
  }
}
