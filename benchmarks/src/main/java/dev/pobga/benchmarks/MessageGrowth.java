package dev.pobga.benchmarks;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.simulation.internal.Sites;
import dev.pobga.spec.internal.SpecFile;

/** Committed messages of four agents on a ring in sync mode, with blocks of sqrt T rounds. */
final class MessageGrowth {
  private static final int AGENTS = 4;

  private MessageGrowth() {}

  static void run() {
    Benchmarks.header("T", "K", "Messages", "For each agent and neighbour", "sqrt T + 1");
    try (Live live = new Live()) {
      for (int root : new int[] {10, 20, 40, 80, 160}) {
        Sites sites = new Sites(AGENTS, 5, 1, 1);
        SpecFile spec =
            sites
                .spec()
                .with("network.mode", "sync")
                .with("algorithm.block", Integer.toString(root));
        try (ServiceRuntime runtime = live.serve()) {
          Live.replay(runtime, Playback.of(spec, sites.log(root * root)));
          long messages = Live.messages(runtime.cluster()).getCount();
          Benchmarks.row(root * root, root, messages, messages / (2.0 * AGENTS), root + 1);
        }
      }
    }
  }
}
