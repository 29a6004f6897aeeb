package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.registry.RegistryUnavailable;
import dev.pobga.schemas.internal.wire.AgentStates;
import dev.pobga.schemas.internal.wire.InitialStates;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.state.InputRecord;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one key's records, and gives them to its {@link LearnerLifecycle} once their time has
 * come.
 */
final class InputFeeder {
  private static final long RETRY_MS = 100;

  private final Settings settings;
  private final LearnerLifecycle lifecycle;
  private final KeySteps steps;
  private final KeyStatus status;
  private final KeyControls controls;

  /** Why the first held event's schema is not known, and when to ask again. Neither is stored. */
  private @Nullable String registryProblem;

  private long retryAt;

  InputFeeder(
      Settings settings,
      LearnerLifecycle lifecycle,
      KeySteps steps,
      KeyStatus status,
      KeyControls controls) {
    this.controls = controls;
    this.settings = settings;
    this.lifecycle = lifecycle;
    this.steps = steps;
    this.status = status;
  }

  boolean isSpec(InputRecord input) {
    Topics topics = settings.topics();
    return input.topic().equals(topics.specs()) || input.topic().equals(topics.rerouted());
  }

  void applySpec(InputRecord input, long now) {
    byte[] value = input.value();
    Map<String, byte[]> initialStates = InitialStates.decode(input.header());
    steps.rebuild(
        () -> {
          boolean changed =
              input.topic().equals(settings.topics().specs())
                  ? lifecycle.applySent(value, initialStates, now)
                  : lifecycle.apply(
                      value == null ? null : new String(value, UTF_8), initialStates, now);
          if (changed) {
            status.specChanged(now);
          }
        },
        now);
  }

  boolean isControl(InputRecord input) {
    return input.topic().equals(settings.topics().controls());
  }

  void applyControl(InputRecord input, boolean isForDeleted, long now) {
    steps.rebuild(() -> controls.apply(input, isForDeleted, now), now);
    status.publishBy(now);
  }

  void receiveState(InputRecord input, long now) {
    AgentState state = AgentStates.decode(input.value());
    steps.survives(() -> lifecycle.receive(state, now, input.size()), now);
  }

  /** The outlook or event, or null if an event's schema is not known yet. */
  @Nullable Input read(InputRecord input, boolean first, long now) {
    if (input.topic().equals(settings.topics().outlooks())) {
      return new Input.NewOutlook(OutlookJson.decode(input.value()));
    }
    try {
      return settings.serdes().read(input.topic(), input.value(), input.header());
    } catch (RegistryUnavailable e) {
      if (first) {
        registryProblem = e.getMessage();
        retryAt = now + RETRY_MS;
      }
      return null;
    }
  }

  @Nullable String registryProblem() {
    return registryProblem;
  }

  void forgetRegistryProblem() {
    registryProblem = null;
  }

  long registryRetryAt() {
    return retryAt;
  }

  /** False if the input must be given again, as only a part was used or the learner failed. */
  boolean feed(Input decoded, InputRecord input, boolean moreWait, long now) {
    if (decoded instanceof Event event) {
      return feedEvent(event, input, moreWait, now);
    }
    if (lifecycle.learner() == null) {
      throw new InvalidInputException(
          "this learner is a network, which takes no outlooks. Apply a changed spec.");
    }
    return steps.survives(() -> lifecycle.accept((Input.NewOutlook) decoded, input, now), now);
  }

  private boolean feedEvent(Event event, InputRecord input, boolean moreWait, long now) {
    Learner learner = lifecycle.learner();
    if (learner == null) {
      Spec spec = requireNonNull(lifecycle.spec());
      throw new InvalidInputException(
          "this learner is a network. Key each event by its agent, as in %s."
              .formatted(Text.quote(spec.keys().get(0))));
    }
    String topic = settings.topics().feedback(learner.feedback());
    if (!input.topic().equals(topic)) {
      throw new InvalidInputException(
          "this learner has 'feedback: %s'. Send its events to %s."
              .formatted(learner.feedback().key(), topic));
    }
    learner.setBusy(moreWait);
    Event part = learner.firstPartOf(event);
    Event given = part != null ? part : event.dated(learner.spec(), input.sent(), now);
    return steps.survives(() -> lifecycle.accept(given, input, now), now) && part == null;
  }

  /** Does work on a record, and returns false if that has rejected the record. */
  boolean attempt(InputRecord input, Runnable work) {
    try {
      work.run();
      return true;
    } catch (Throwable e) {
      // A spec runs solvers and users' own code. If it fails there, the learner keeps its last one.
      status.reject(
          input,
          e instanceof InvalidInputException
              ? String.valueOf(e.getMessage())
              : (isSpec(input) ? "the spec could not be built: " : "the record could not be read: ")
                  + LearnerFailure.of(e).reason());
      return false;
    }
  }
}
