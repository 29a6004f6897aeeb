package dev.pobga.logs.internal.events;

import dev.pobga.core.internal.learner.Event;
import org.jspecify.annotations.Nullable;

/**
 * An event as a log or topic holds it.
 *
 * @param event the event
 * @param position its line or record in a file from 1, or its offset on a topic
 * @param order what puts a topic's events in the order that they were sent; null in a file
 * @param learner the learner that it names, where the spec asks for one
 * @param agent the agent that it names, likewise
 */
public record LoggedEvent(
    Event event,
    long position,
    @Nullable Long order,
    @Nullable String learner,
    @Nullable String agent) {}
