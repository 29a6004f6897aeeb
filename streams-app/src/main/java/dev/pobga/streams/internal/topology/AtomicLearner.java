package dev.pobga.streams.internal.topology;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.Outputs;
import dev.pobga.core.internal.model.OwnModel;
import dev.pobga.core.internal.set.OwnSet;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A learner on which an input has all of its effects or none.
 *
 * <p>Saving before each input would cost more than learning from it. So the inputs since the last
 * save are remembered, and after a failure the learner is loaded and given them again. It decides
 * the same, as it is a pure state machine. A plug-in may not be, so a learner with one is saved
 * after every input.
 */
final class AtomicLearner {
  private static final int MAX_UNSAVED = 128;
  private static final long MIN_UNSAVED_BYTES = 32 << 10;

  /** Makes a learner's outputs, which hand whatever they would send to the given consumer. */
  interface Sending extends Function<Consumer<Runnable>, Outputs> {}

  private record Given(Input input, long time) {}

  private final String key;
  private final PendingPages pages;
  private final Outputs outputs;
  private final List<Runnable> unsent = new ArrayList<>();
  private final List<Given> unsaved = new ArrayList<>();
  private long unsavedBytes;
  private boolean hasPlugIn;

  /** Null after a failure, until the learner is next needed. */
  private @Nullable Learner learner;

  private Spec spec;

  private AtomicLearner(Spec spec, String key, Pages stored, Sending sending) {
    this.spec = spec;
    this.key = key;
    hasPlugIn = hasPlugIn(spec);
    pages = new PendingPages(stored);
    outputs = sending.apply(unsent::add);
  }

  private static boolean hasPlugIn(Spec spec) {
    return spec.set() instanceof OwnSet || spec.model() instanceof OwnModel;
  }

  /** Starts a learner. If that throws, nothing has been stored or sent. */
  static AtomicLearner create(
      Spec spec, String key, Pages stored, Sending sending, long now, byte @Nullable [] initial) {
    AtomicLearner atomic = new AtomicLearner(spec, key, stored, sending);
    atomic.learner = Learner.create(spec, key, atomic.pages, atomic.outputs, now, initial);
    atomic.save();
    atomic.send();
    return atomic;
  }

  static AtomicLearner restore(Spec spec, String key, Pages stored, Sending sending) {
    AtomicLearner atomic = new AtomicLearner(spec, key, stored, sending);
    atomic.load();
    return atomic;
  }

  /** The learner, to be read. Inputs go through {@link #accept}. */
  Learner learner() {
    return learner != null ? learner : load();
  }

  private Learner load() {
    pages.drop();
    Learner loaded = Learner.restore(spec, key, pages, outputs);
    unsaved.forEach(given -> loaded.accept(given.input(), given.time()));
    unsent.clear();
    learner = loaded;
    return loaded;
  }

  /**
   * As {@link Learner#accept}. Whatever it throws, nothing has changed or been sent.
   *
   * @param bytes roughly what the input takes
   */
  boolean accept(Input input, long time, int bytes) {
    Learner present = learner();
    boolean isRevision = input instanceof Input.Revision;
    boolean isNew;
    try {
      isNew = present.accept(input, time);
      unsavedBytes += bytes;
      if (hasPlugIn || isRevision || unsaved.size() >= MAX_UNSAVED || isLarge(present)) {
        present.save();
        saved(present);
      } else {
        unsaved.add(new Given(input, time));
      }
    } catch (Throwable e) {
      // The core refuses an event before it changes anything, and bad events must stay cheap.
      if (!(e instanceof InvalidInputException) || hasPlugIn || isRevision || !unsent.isEmpty()) {
        learner = null;
        unsent.clear();
      }
      throw e;
    }
    send();
    return isNew;
  }

  private boolean isLarge(Learner present) {
    return unsavedBytes > MIN_UNSAVED_BYTES && unsavedBytes > present.heapBytes();
  }

  private void send() {
    if (!unsent.isEmpty()) {
      unsent.forEach(Runnable::run);
      unsent.clear();
    }
  }

  void save() {
    if (learner != null || !unsaved.isEmpty()) {
      Learner present = learner();
      present.save();
      saved(present);
    }
  }

  private void saved(Learner present) {
    pages.keep();
    unsaved.clear();
    unsavedBytes = 0;
    spec = present.spec();
    hasPlugIn = hasPlugIn(spec);
  }

  long heapBytes() {
    return 200 + unsavedBytes + (learner == null ? 0 : learner.heapBytes());
  }
}
