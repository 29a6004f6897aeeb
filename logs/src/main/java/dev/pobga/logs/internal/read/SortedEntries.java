package dev.pobga.logs.internal.read;

import dev.pobga.spec.internal.LogOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file's rows as sorted numbers, with what it takes to play them.
 *
 * @param file what messages call it
 * @param store its rows
 * @param items all its items
 * @param layout where their numbers lie
 * @param agents the agents' names by number; empty where the log names none
 * @param grouped whether one agent's entries of one key are summed into a round
 * @param outlook the columns of an outlook, whose cells end each entry
 * @param period see {@link Log#period}
 * @param warnings what the user should know about how it was read
 */
record SortedEntries(
    String file,
    EntryStore store,
    List<String> items,
    RoundLayout layout,
    List<String> agents,
    boolean grouped,
    LoggedOutlookColumns outlook,
    LogOptions.@Nullable Period period,
    List<String> warnings) {}
