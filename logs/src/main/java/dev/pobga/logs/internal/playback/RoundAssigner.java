package dev.pobga.logs.internal.playback;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.logs.internal.read.Round;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Assigns a log's rounds to a spec's agents, in lockstep: no round of a block comes before a round
 * of an earlier block. Rounds go to the agent that the log names, or else to each in turn.
 */
final class RoundAssigner {
  /** The most memory that rounds may take while they wait for their block. */
  private static final long MAX_WAITING_BYTES = 64L << 20;

  private final Log log;
  private final long maxWaiting;
  private final String logName;
  private final @Nullable Items agents;
  private final long blockSize;
  private final long[] totals;

  RoundAssigner(Spec spec, Log log, String logName) {
    this(spec, log, logName, MAX_WAITING_BYTES / (160 + 16L * spec.items().size()));
  }

  RoundAssigner(Spec spec, Log log, String logName, long maxWaiting) {
    this.log = log;
    this.maxWaiting = maxWaiting;
    this.logName = logName;
    agents = spec.network() == null ? null : spec.network().graph().agents();
    blockSize = spec.algorithm().block();
    totals = new long[spec.keys().size()];
    if (agents == null) {
      totals[0] = log.rounds();
    } else {
      long[] index = {0};
      log.forEach(round -> totals[agentOf(round, index[0]++)]++);
    }
  }

  /** How many rounds the agent has. */
  long rounds(int agent) {
    return totals[agent];
  }

  private int agentOf(Round round, long index) {
    String name = round.agent();
    if (agents == null || name == null) {
      return (int) (index % totals.length);
    }
    if (agents.indexOf(name) < 0) {
      throw new InvalidInputException(
          "%s:%d: %s is not one of network.agents. %s"
              .formatted(
                  round.fileIn(logName),
                  round.line(),
                  Text.quote(name),
                  Text.suggest(name, agents.names())));
    }
    return agents.indexOf(name);
  }

  void forEachRound(Consumer<AgentRound> action) {
    if (agents == null) {
      long[] index = {0};
      log.forEach(round -> action.accept(new AgentRound(index[0]++ / blockSize + 1, 0, round)));
      return;
    }
    for (long first = 1; first < Long.MAX_VALUE; ) {
      Pass pass = new Pass(action, first);
      log.forEach(pass);
      first = pass.horizon;
    }
  }

  /**
   * One reading of the log. Rounds that come before their block wait in memory; when too many do,
   * the last blocks are left to another reading.
   */
  private final class Pass implements Consumer<Round> {
    private final Consumer<AgentRound> action;
    private final NavigableMap<Long, List<AgentRound>> early = new TreeMap<>();
    private final long[] seen = new long[totals.length];
    private long index;
    private long block;
    private long left;
    private long waiting;

    /** The first block that is left to another reading. */
    private long horizon = Long.MAX_VALUE;

    Pass(Consumer<AgentRound> action, long first) {
      this.action = action;
      block = first;
      left = sizeOf(first);
    }

    @Override
    public void accept(Round round) {
      int agent = agentOf(round, index++);
      long itsBlock = seen[agent]++ / blockSize + 1;
      if (itsBlock < block || itsBlock >= horizon) {
        return;
      }
      if (itsBlock > block) {
        hold(new AgentRound(itsBlock, agent, round.copy()));
        return;
      }
      action.accept(new AgentRound(block, agent, round));
      left--;
      while (left == 0 && block + 1 < horizon && sizeOf(block + 1) > 0) {
        List<AgentRound> due = Objects.requireNonNullElse(early.remove(++block), List.of());
        due.forEach(action);
        waiting -= due.size();
        left = sizeOf(block) - due.size();
      }
    }

    private void hold(AgentRound next) {
      early.computeIfAbsent(next.block(), b -> new ArrayList<>()).add(next);
      if (++waiting > maxWaiting) {
        horizon = early.lastKey();
        waiting -= requireNonNull(early.remove(horizon)).size();
      }
    }

    private long sizeOf(long number) {
      long size = 0;
      for (long total : totals) {
        size += Math.max(0, Math.min(blockSize, total - (number - 1) * blockSize));
      }
      return size;
    }
  }
}
