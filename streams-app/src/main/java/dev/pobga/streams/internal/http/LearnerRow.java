package dev.pobga.streams.internal.http;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pobga.core.internal.gain.Gain;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.streams.internal.query.StatusCache;
import java.util.List;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the list of learners.
 *
 * @param gains none until a round has been scored; for a network, the sums of its agents'
 * @param network for a network's own name, whose status counts nothing that its agents do
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record LearnerRow(String learner, Status status, List<Headline> gains, @Nullable Agents network) {
  /** A gain against the even split, or against the start where it has no other rival. */
  record Headline(
      String method,
      String against,
      double gain,
      double share,
      double low,
      double high,
      boolean lowerBound,
      long shadowRounds) {
    /** The sums of the statuses' gains, one for each method among them. */
    static List<Headline> of(Stream<Status> statuses) {
      return Gain.sums(statuses.flatMap(status -> Stream.ofNullable(status.gain())).toList())
          .stream()
          .flatMap(
              sum ->
                  Stream.of(Gain.EVEN, Gain.START).flatMap(rival -> against(sum, rival)).limit(1))
          .toList();
    }

    private static Stream<Headline> against(Gain sum, String rival) {
      return Stream.ofNullable(sum.against().get(rival))
          .map(
              it ->
                  new Headline(
                      sum.method(),
                      rival,
                      it.gain(),
                      it.share(),
                      it.low(),
                      it.high(),
                      sum.lowerBound(),
                      sum.shadowRounds()));
    }
  }

  /**
   * What the agents of a network that run in this deployment add up to.
   *
   * @param decided when the last of them decided
   * @param troubled how many of them need attention
   */
  record Agents(
      int agents,
      @Nullable Integer items,
      @Nullable String feedback,
      @Nullable Long decided,
      long used,
      long rejected,
      long held,
      long troubled,
      List<String> silent,
      @JsonIgnore List<Status> statuses) {
    static Agents of(List<Status> agents) {
      Status any = agents.stream().filter(Status::hasLearner).findFirst().orElse(null);
      return new Agents(
          agents.size(),
          any == null ? null : any.items(),
          any == null ? null : any.feedback(),
          agents.stream()
              .map(Status::decided)
              .filter(Objects::nonNull)
              .max(Long::compare)
              .orElse(null),
          agents.stream().mapToLong(Status::used).sum(),
          agents.stream().mapToLong(Status::rejected).sum(),
          agents.stream().mapToLong(Status::held).sum(),
          agents.stream().filter(LearnerRow::isTroubled).count(),
          agents.stream()
              .flatMap(
                  agent -> Objects.requireNonNullElse(agent.silent(), List.<String>of()).stream())
              .distinct()
              .sorted()
              .toList(),
          agents);
    }
  }

  /** The key's row; none if it has gone since it was listed. */
  static Stream<LearnerRow> of(StatusCache statuses, String key) {
    Status status = statuses.status(key);
    if (status == null) {
      return Stream.empty();
    }
    if (!status.state().equals("network")) {
      return Stream.of(new LearnerRow(key, status, Headline.of(Stream.of(status)), null));
    }
    List<Status> agents =
        statuses.keys().tailSet(key + "@").stream()
            .takeWhile(agent -> agent.startsWith(key + "@"))
            .flatMap(agent -> Stream.ofNullable(statuses.status(agent)))
            .toList();
    return Stream.of(new LearnerRow(key, status, Headline.of(agents.stream()), Agents.of(agents)));
  }

  /** Its own status, and those of its agents. */
  Stream<Status> statuses() {
    return Stream.concat(
        Stream.of(status), network == null ? Stream.empty() : network.statuses().stream());
  }

  long used() {
    return status.used() + ofAgents(Agents::used);
  }

  long rejected() {
    return status.rejected() + ofAgents(Agents::rejected);
  }

  long held() {
    return status.held() + ofAgents(Agents::held);
  }

  @Nullable Integer items() {
    return network == null ? status.items() : network.items();
  }

  @Nullable Long decided() {
    return network == null ? status.decided() : network.decided();
  }

  private long ofAgents(ToLongFunction<Agents> count) {
    return network == null ? 0 : count.applyAsLong(network);
  }

  boolean needsAttention() {
    return isTroubled(status) || ofAgents(Agents::troubled) > 0;
  }

  private static boolean isTroubled(Status status) {
    return status.state().equals(Status.SET_ASIDE)
        || status.state().equals(Status.WAITING)
        || status.paused() != null
        || status.silentFor() != null
        || status.registry() != null
        || Stream.of(status.silent(), status.disagreesWith(), status.unknownPeers())
            .anyMatch(names -> names != null && !names.isEmpty());
  }
}
