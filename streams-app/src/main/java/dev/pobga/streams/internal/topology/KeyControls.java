package dev.pobga.streams.internal.topology;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.DamagedState;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.schemas.internal.wire.Control;
import dev.pobga.schemas.internal.wire.ControlReply;
import dev.pobga.spec.internal.LearnerExport;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.streams.internal.state.Checkpoint;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.KeyStateStore;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Carries out the controls that are sent to one key, and replies to each. */
final class KeyControls {
  /** The number of the entry that says whose parts are stored. Theirs count up from zero. */
  private static final long PARTS = -1;

  /** The parts that have come of an import. */
  private record Parts(String id, int count, long bytes) {
    static final Parts NONE = new Parts("", 0, 0);

    Parts transfer(Transfer io) {
      return new Parts(io.text(id), io.count(count), io.whole(bytes));
    }
  }

  private final String key;
  private final KeyStateStore store;
  private final OutputForwarder forwarder;
  private final LearnerLifecycle lifecycle;

  KeyControls(
      String key, KeyStateStore store, OutputForwarder forwarder, LearnerLifecycle lifecycle) {
    this.key = key;
    this.store = store;
    this.forwarder = forwarder;
    this.lifecycle = lifecycle;
  }

  /**
   * Throws {@link InvalidInputException} if the control is refused, and nothing has then changed.
   *
   * @param isForDeleted whether the learner that it was sent to has been deleted since
   */
  void apply(InputRecord input, boolean isForDeleted, long now) {
    Control control = Control.decode(input.value());
    try {
      if (isForDeleted) {
        throw new InvalidInputException("its learner was deleted before this was used.");
      }
      switch (control.action()) {
        case Control.IMPORT -> takePart(control, input, now);
        case Control.EXPORT -> export(control, input, now);
        case Control.ROLLBACK -> rollBack(control, input, now);
        default -> pauseOrResume(control, input, now);
      }
    } catch (Throwable e) {
      String reason =
          e instanceof InvalidInputException
              ? String.valueOf(e.getMessage())
              : "the %s failed with %s".formatted(control.action(), LearnerFailure.of(e).reason());
      reply(control, ControlReply.REFUSED, reason, null);
      throw new InvalidInputException(reason, e);
    }
  }

  private void pauseOrResume(Control control, InputRecord input, long now) {
    checkRunning();
    boolean pauses = control.action().equals(Control.PAUSE);
    if (lifecycle.accept(control, input, now)) {
      reply(control, pauses ? "paused" : "resumed", null, null);
    } else {
      reply(
          control,
          ControlReply.UNCHANGED,
          pauses ? "it is paused already." : "it is not paused.",
          null);
    }
  }

  private void rollBack(Control control, InputRecord input, long now) {
    long used = checkRunning().counts().used();
    if (control.to() == null) {
      throw new InvalidInputException("a rollback needs 'to': a date or a time.");
    }
    Checkpoint checkpoint = lifecycle.rollBack(control.to(), input, now);
    if (checkpoint == null) {
      reply(control, ControlReply.UNCHANGED, "it has used no event from then on.", null);
    } else {
      long undone = used - checkRunning().counts().used();
      reply(
          control,
          "rolled back",
          "%,d %s undone, which came from %s on."
              .formatted(
                  undone,
                  undone == 1 ? "event is" : "events are",
                  Instant.ofEpochMilli(checkpoint.taken())),
          null);
    }
  }

  /** A learner that cannot be loaded can still be exported, so that nothing of it need be lost. */
  private void export(Control control, InputRecord input, long now) {
    checkAlone(lifecycle.spec());
    checkExists();
    for (Control.Part part :
        Control.Part.split(
            lifecycle.export(input, now).encode(), forwarder.settings().recordBytes())) {
      reply(control, "exported", null, part);
    }
  }

  private void takePart(Control control, InputRecord input, long now) {
    Control.Part part = control.part();
    if (part == null || part.bytes() == null) {
      throw new InvalidInputException("an import needs a 'part' of an export. Use 'pobga import'.");
    }
    String id = String.valueOf(control.id());
    byte[] stored = store.get(KeyStateStore.IMPORT, PARTS);
    Parts before = stored == null ? Parts.NONE : Parts.NONE.transfer(Transfer.loader(stored));
    if (part.number() == 0) {
      removeParts(before);
      before = Parts.NONE;
    } else if (!before.id().equals(id) || before.count() != part.number()) {
      throw new InvalidInputException(
          "the import's parts did not come in order, perhaps as another import came between them."
              + " Import it again.");
    }
    Parts parts = new Parts(id, part.number() + 1, before.bytes() + part.bytes().length);
    if (parts.bytes() > Control.MAX_EXPORT_BYTES) {
      removeParts(before);
      throw new InvalidInputException(
          "one learner's export may have at most %,d bytes.".formatted(Control.MAX_EXPORT_BYTES));
    }
    if (!part.isLast()) {
      store.put(KeyStateStore.IMPORT, part.number(), Transfer.save(io -> io.bytes(part.bytes())));
      store.put(KeyStateStore.IMPORT, PARTS, Transfer.save(parts::transfer));
      return;
    }
    ByteArrayOutputStream whole = new ByteArrayOutputStream((int) parts.bytes());
    for (int k = 0; k < before.count(); k++) {
      whole.writeBytes(
          requireNonNull(
              Transfer.loader(requireNonNull(store.get(KeyStateStore.IMPORT, k))).bytes(null)));
    }
    whole.writeBytes(part.bytes());
    removeParts(before);
    importWhole(control, LearnerExport.decode(whole.toByteArray()), input, now);
  }

  private void removeParts(Parts parts) {
    for (long k = PARTS; parts.count() > 0 && k < parts.count(); k++) {
      store.put(KeyStateStore.IMPORT, k, null);
    }
  }

  private void importWhole(Control control, LearnerExport export, InputRecord input, long now) {
    SpecFile file = SpecFile.parse("the export's spec", export.spec());
    if (!export.learner().equals(key) || !file.learner().equals(key)) {
      throw new InvalidInputException(
          "the export is of learner %s, and keeps that name."
              .formatted(Text.quote(file.learner())));
    }
    if (file.has("source")) {
      throw new InvalidInputException(
          "the export's spec has 'source', which runs only from a spec given to 'serve'.");
    }
    if (lifecycle.hasSpec() && !Boolean.TRUE.equals(control.replace())) {
      throw new InvalidInputException(
          "this learner exists, and would lose all that it has learnt. To replace it, give"
              + " --replace, or replace=true by HTTP.");
    }
    Spec spec = file.resolve();
    checkAlone(spec);
    checkAlone(lifecycle.spec());
    forwarder.settings().checkPublishable(spec, export.spec());
    try {
      lifecycle.importState(export, input, now);
    } catch (DamagedState e) {
      throw LearnerExport.unreadable(e);
    }
    reply(control, "imported", null, null);
  }

  private Learner checkRunning() {
    checkExists();
    checkAlone(lifecycle.spec());
    Learner learner = lifecycle.learner();
    if (learner == null) {
      throw new InvalidInputException(
          "this learner is set aside, as %s. Apply a spec that mends it, or import an export."
              .formatted(lifecycle.problem()));
    }
    if (learner.isCatchingUp()) {
      throw new InvalidInputException(
          "this learner is catching up with its source, and has no plan yet. Try again once it"
              + " has.");
    }
    return learner;
  }

  private void checkExists() {
    if (!lifecycle.hasSpec()) {
      throw new InvalidInputException("there is no learner %s.".formatted(Text.quote(key)));
    }
  }

  private static void checkAlone(@Nullable Spec spec) {
    if (spec != null && spec.network() != null) {
      throw new InvalidInputException(
          "a network takes no controls, as its agents must stay in step with each other.");
    }
  }

  private void reply(
      Control control, String result, @Nullable String detail, Control.@Nullable Part part) {
    if (control.id() != null) {
      Learner learner = result.equals(ControlReply.REFUSED) ? null : lifecycle.learner();
      forwarder.reply(
          key,
          control.id(),
          new ControlReply(result, learner == null ? null : learner.block(), detail, part));
    }
  }
}
