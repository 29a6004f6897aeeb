package dev.pobga.logs.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.spec.internal.SpecFile;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A spec's feed with its learners in memory, and a clock that tests move. */
final class FedWorld implements LearnerInputs {
  static final long DAY = 86_400_000;
  static final LocalDate TODAY = LocalDate.of(2026, 6, 15);

  final Map<String, Learner> learners = new TreeMap<>();
  final List<Decision> published = new ArrayList<>();
  final List<String> rejections = new ArrayList<>();
  final List<Event> events = new ArrayList<>();
  long now = TODAY.toEpochDay() * DAY + DAY / 2;

  private final Map<String, byte[]> pages = new HashMap<>();
  private SourceSpec spec;
  private SourceState state;
  private SourceFeed feed;
  private final Map<String, RowReader> readers = new HashMap<>();

  FedWorld(String yaml) {
    start(yaml);
  }

  private void start(String yaml) {
    spec = new SourceSpec(SpecFile.parse("spec.yaml", yaml), new Topics("pobga"));
    spec.sources().forEach(each -> readers.put(each.topic(), new RowReader(spec, each, null)));
    state = new SourceState();
    pages.forEach(state::load);
    feed = new SourceFeed(spec, state, this, now);
  }

  /** Commits, and goes on from what was stored alone. */
  void restart(String yaml) {
    feed.sendChangedOutlooks(now);
    state.save((key, bytes) -> pages.compute(key, (same, old) -> bytes));
    start(yaml);
  }

  int storedPages() {
    return pages.size();
  }

  SourceFeed feed() {
    return feed;
  }

  /** Reads a record, in which ' stands for ". */
  void add(String topic, String json) {
    byte[] value = json.replace('\'', '"').getBytes(UTF_8);
    feed.add(readers.get(topic).read(new ConsumerRecord<>(topic, 0, 0, null, value)), now);
  }

  boolean step() {
    return feed.step(now, now);
  }

  /** Lets the sources fall quiet, and does all that is then due. */
  void settle() {
    now += SourceFeed.QUIET_MS;
    while (step()) {
      // Each step closes one round.
    }
  }

  @Override
  public void spec(String name, String json) {
    if (json == null) {
      learners.remove(name);
      return;
    }
    Spec parsed = SpecFile.parse("sent", json).resolve();
    if (learners.containsKey(name)) {
      learners.get(name).accept(new Input.Revision(parsed), now);
    } else {
      learners.put(
          name,
          Learner.create(
              parsed,
              name,
              new Pages.InMemory(),
              learner -> published.add(learner.decision()),
              now));
    }
  }

  @Override
  public void outlook(String name, Outlook outlook) {
    learners
        .get(name)
        .accept(new Input.NewOutlook(OutlookJson.decode(OutlookJson.encode(outlook))), now);
  }

  @Override
  public void event(String name, Event event) {
    if (!event.isClock()) {
      events.add(event);
    }
    learners.get(name).accept(Events.decode(Events.encode(event)), now);
  }

  @Override
  public void reject(String name, byte[] figures, String reason) {
    rejections.add(name + " " + new String(figures, UTF_8) + " " + reason);
  }
}
