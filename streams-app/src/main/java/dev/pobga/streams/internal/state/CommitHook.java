package dev.pobga.streams.internal.state;

import static java.util.Objects.requireNonNull;

import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorNode;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.internals.AbstractStoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;
import org.jspecify.annotations.Nullable;

/**
 * Runs a task's code inside each transaction, just before it commits, so that state can stay in the
 * heap until then. Streams has no public hook there: its commit callbacks run afterwards, and what
 * they write is lost in a crash. It does flush its stores' caches there, so this presents itself as
 * a cached store. This is the only class that uses Streams' internals, and the chaos run guards it.
 */
public final class CommitHook implements StateStore, CachedStateStore<Void, Void> {
  static final String NAME = "before-commit";

  private @Nullable InternalProcessorContext<?, ?> context;
  private Runnable action = () -> {};

  private @Nullable ProcessorNode<?, ?, ?, ?> node;

  /** Sets what the calling processor runs before each commit, which may forward records. */
  public static void set(ProcessorContext<?, ?> context, Runnable action) {
    CommitHook hook = context.getStateStore(NAME);
    hook.action = action;
    hook.node = requireNonNull(hook.context).currentNode();
  }

  @Override
  public void flushCache() {
    InternalProcessorContext<?, ?> task = context;
    if (task == null) {
      return;
    }
    // A changelog takes its time from the record in hand, and here there is none.
    ProcessorRecordContext before = task.recordContext();
    task.setRecordContext(
        new ProcessorRecordContext(System.currentTimeMillis(), -1, -1, null, new RecordHeaders()));
    // Records are forwarded from a node, as they are when Streams flushes its own caches.
    ProcessorNode<?, ?, ?, ?> nodeBefore = task.currentNode();
    task.setCurrentNode(node);
    try {
      action.run();
    } finally {
      task.setCurrentNode(nodeBefore);
      task.setRecordContext(before);
    }
  }

  @Override
  public void init(StateStoreContext given, StateStore root) {
    context = (InternalProcessorContext<?, ?>) given;
    given.register(root, (key, value) -> {});
  }

  /** What a task that is closed has not committed must not reach its successor's transaction. */
  @Override
  public void close() {
    context = null;
    clearCache();
  }

  @Override
  public void clearCache() {
    action = () -> {};
  }

  @Override
  public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean sendOldValues) {
    return false;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean persistent() {
    return false;
  }

  @Override
  public boolean isOpen() {
    return context != null;
  }

  /** Builds one for each task. */
  public static final class Builder extends AbstractStoreBuilder<Void, Void, CommitHook> {
    public Builder() {
      super(NAME, Serdes.Void(), Serdes.Void(), Time.SYSTEM);
      withLoggingDisabled();
    }

    @Override
    public CommitHook build() {
      return new CommitHook();
    }
  }
}
