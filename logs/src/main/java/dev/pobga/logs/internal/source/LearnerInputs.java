package dev.pobga.logs.internal.source;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.outlook.Outlook;
import org.jspecify.annotations.Nullable;

/**
 * Where the inputs of a spec's learners go. Each learner gets its own in the order of the calls.
 */
interface LearnerInputs {
  /** Creates or revises a learner, or retires it if the spec is null. */
  void spec(String learner, @Nullable String json);

  void outlook(String learner, Outlook outlook);

  void event(String learner, Event event);

  /** Says why figures that were read cannot be given to their learner. */
  void reject(String learner, byte[] figures, String reason);
}
