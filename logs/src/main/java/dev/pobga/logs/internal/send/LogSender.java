package dev.pobga.logs.internal.send;

import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Streams one learner's log into the topics, as a {@link TemplateSender} with one target. */
public final class LogSender {
  private final Function<Boolean, TemplateSender> senders;
  private volatile @Nullable TemplateSender started;

  public LogSender(Playback playback, Cluster cluster, Sender sender, Runnable check) {
    Spec spec = playback.spec();
    senders =
        revised ->
            new TemplateSender(
                learner -> playback,
                List.of(new TemplateSender.Target(spec.items(), spec.localKeys(), revised)),
                cluster,
                sender,
                check);
  }

  /** Sends every round at no more than {@code rate} a second, and returns once Kafka has them. */
  public void send(boolean revised, double rate) {
    TemplateSender sender = senders.apply(revised);
    started = sender;
    sender.send(rate);
  }

  /** How many events have been handed to Kafka. */
  public long sent() {
    TemplateSender sender = started;
    return sender == null ? 0 : sender.sent(0);
  }
}
