package dev.pobga.streams.internal.service;

import dev.pobga.schemas.internal.Topics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * Notices that one of the service's topics has been deleted. Streams would try to write to it for
 * ever, and would read an input that was made again from the old one's offset.
 */
final class TopicWatch {
  /** A broker may not have heard of a new topic yet, so one answer is not enough. */
  private static final int ANSWERS = 3;

  static final String START_AGAIN =
      "Start the service again: it makes what is missing, and goes on from its last commit.";

  private final Admin admin;
  private final Topics topics;
  private final List<String> names;
  private final Map<String, Uuid> ids = new HashMap<>();
  private final Map<String, Integer> timesMissing = new HashMap<>();

  TopicWatch(Admin admin, Topics topics) {
    this.admin = admin;
    this.topics = topics;
    names =
        Stream.of(topics.inputs(), topics.outputs(), topics.changelogs())
            .flatMap(List::stream)
            .filter(name -> !name.equals(topics.layout()))
            .toList();
  }

  /** Why the service cannot go on, or null. */
  @Nullable String problem() throws InterruptedException {
    for (var described : admin.describeTopics(names).topicNameValues().entrySet()) {
      String name = described.getKey();
      try {
        Uuid id = described.getValue().get().topicId();
        Uuid before = ids.put(name, id);
        timesMissing.remove(name);
        if (before != null && !before.equals(id) && !topics.outputs().contains(name)) {
          return "the topic %s was deleted and made again. %s".formatted(name, cure(name));
        }
      } catch (ExecutionException e) {
        // Streams makes the changelogs only once it has joined its group.
        if (e.getCause() instanceof UnknownTopicOrPartitionException
            && (ids.containsKey(name) || !topics.changelogs().contains(name))
            && timesMissing.merge(name, 1, Integer::sum) >= ANSWERS) {
          return "the topic %s was deleted. %s".formatted(name, cure(name));
        }
      }
    }
    return null;
  }

  private String cure(String name) {
    return topics.changelogs().contains(name)
        ? "It held the cluster's copy of what the learners have stored. Restore it from a backup"
            + " if you have one, and start the service again."
        : START_AGAIN;
  }
}
