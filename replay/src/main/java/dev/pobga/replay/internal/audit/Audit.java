package dev.pobga.replay.internal.audit;

import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.network.Network;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicScan;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Whether a learner's journal reproduces its live decisions.
 *
 * @param learner its name
 * @param entries the entries that were applied
 * @param passedOver those that come before the first snapshot that the topic still has, or between
 *     a decision of the first release that differs and the upgrade
 * @param decisions the decisions that were reproduced
 * @param onTopic how many of them the decisions topic has; the rest were checked by digest
 * @param differences for each key that has any, the first altered entry and the first decision that
 *     differs
 */
@JsonPropertyOrder({"learner", "verified"})
public record Audit(
    String learner,
    long entries,
    long passedOver,
    long decisions,
    long onTopic,
    List<Difference> differences) {

  public static Audit of(Cluster cluster, String learner) {
    new Deployment(cluster).checkExists();
    // Decisions are read first, so that the journal of each has been committed.
    PublishedDecisions published = new PublishedDecisions(cluster, learner);
    Map<String, JournalReplay> keys = new TreeMap<>();
    TopicScan.all(
        cluster,
        cluster.topics().journal(),
        (key, record) -> {
          if (Network.learnerOf(key).equals(learner)) {
            keys.computeIfAbsent(key, k -> new JournalReplay(k, published))
                .read(record.offset(), record.value());
          }
        });
    Collection<JournalReplay> all = keys.values();
    all.forEach(each -> each.finish(Long.MAX_VALUE));
    Audit audit =
        new Audit(
            learner,
            all.stream().mapToLong(each -> each.entries).sum(),
            all.stream().mapToLong(each -> each.passedOver).sum(),
            all.stream().mapToLong(each -> each.decisions).sum(),
            all.stream().mapToLong(each -> each.onTopic).sum(),
            all.stream().flatMap(JournalReplay::differences).toList());
    if (audit.entries == 0 && audit.isVerified()) {
      throw new InvalidInputException(
          "%s has %s for %s. A learner with 'journal: true' writes one when that is applied, and then daily."
              .formatted(
                  cluster.topics().journal(),
                  all.isEmpty() ? "no journal" : "no snapshot to start from",
                  Text.quote(learner)));
    }
    return audit;
  }

  public boolean isVerified() {
    return differences.isEmpty();
  }
}
