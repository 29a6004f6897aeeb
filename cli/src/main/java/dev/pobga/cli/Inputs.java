package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.records.SourceChoice;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.logs.internal.topic.RecordTopic;
import dev.pobga.logs.internal.topic.TopicEvents;
import dev.pobga.logs.internal.topic.TopicRange;
import dev.pobga.replay.internal.LogInput;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a command's {@code LOG...} and {@code --outlook} stand for: files, topics or a journal. */
final class Inputs {
  private final List<String> logs;
  private final List<String> outlooks;
  private final TopicOptions options;
  private final KafkaOptions kafka;
  private final List<RecordTopic> topics = new ArrayList<>();
  private final SpecFile spec;

  Inputs(
      SpecFile given,
      List<String> logs,
      List<String> outlooks,
      TopicOptions options,
      KafkaOptions kafka) {
    this.logs = logs;
    this.options = options;
    this.kafka = kafka;
    for (String log : logs.stream().filter(TopicEvents::isNamedBy).distinct().toList()) {
      RecordTopic topic = options.records(given, log, kafka);
      if (topic != null) {
        topics.add(topic);
      }
    }
    if (logs.size() > 1
        && logs.stream().anyMatch(TopicEvents::isNamedBy)
        && topics.size() < logs.size()) {
      throw new InvalidInputException(
          "a topic or journal is a whole log. Give it alone, or with the spec's other sources, each"
              + " once.");
    }
    boolean untimed = !topics.isEmpty() && !given.has("log.time") && !given.has("log.round");
    spec = untimed ? given.with("log.time", RecordTopic.TIMESTAMP) : given;
    Stream<String> ofSources =
        topics.isEmpty() || !outlooks.isEmpty()
            ? Stream.of()
            : SourceChoice.all(given, true).stream().map(each -> TopicEvents.TOPIC + each.topic());
    this.outlooks = Stream.concat(ofSources, outlooks.stream()).distinct().toList();
  }

  /** The spec, in which a topic's records go by their timestamps unless it names their time. */
  SpecFile spec() {
    return spec;
  }

  List<Path> outlookFiles() {
    return outlooks.stream()
        .filter(name -> !name.startsWith(TopicEvents.TOPIC))
        .map(Path::of)
        .toList();
  }

  LogFiles files(List<String> names, Consumer<String> warnings) {
    return LogFiles.find(names, spec, outlookFiles(), warnings);
  }

  LogInput log(LogFiles files, boolean hashed) {
    return topics.isEmpty()
        ? new LogInput(files, hashed, options.events(spec, logs.get(0), kafka))
        : new LogInput(files, hashed, null).withTopics(topics);
  }

  /** What reads the outlooks, or null if there are none. */
  OutlookFile.@Nullable Opener outlooks(Consumer<String> warnings) {
    if (outlooks.isEmpty()) {
      OutlookFile.warnOfUnread(spec, Set.of(), warnings);
      return null;
    }
    return (reading, own) ->
        OutlookFile.all(
            outlooks.stream()
                .map(
                    name ->
                        name.startsWith(TopicEvents.TOPIC)
                            ? OutlookFile.read(
                                new RecordTopic(
                                    kafka.orLocal(),
                                    name.substring(TopicEvents.TOPIC.length()),
                                    TopicRange.ALL),
                                reading,
                                own)
                            : OutlookFile.read(Path.of(name), reading, own))
                .toList(),
            own);
  }
}
