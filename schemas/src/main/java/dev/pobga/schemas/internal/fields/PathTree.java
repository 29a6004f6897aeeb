package dev.pobga.schemas.internal.fields;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The paths that are wanted from a record, as a tree that a reader follows while it walks the
 * record. A path's dots may also be part of a field's name, so a branch is reached by every way of
 * joining the names that lead to it.
 */
final class PathTree {
  private static final int MAX_STEPS = 40;

  /** A growing tree takes this many of a list's elements, and this many branches in all. */
  private static final int MAX_ELEMENTS = 100;

  private static final int MAX_BRANCHES = 3 * Limits.MAX_ITEMS;

  /** A name up to the next dot or index, or else an index. */
  private static final Pattern STEP =
      Pattern.compile("\\[(\\d{1,9})]\\.?|(.*?)(?:\\.|(?=\\[\\d{1,9}])|\\z)", Pattern.DOTALL);

  /** A place in a record. Its number indexes what a reader finds. */
  final class Branch {
    final int number = branches.size();
    final String path;
    private final Map<String, Branch> children = new HashMap<>();

    private Branch(String path) {
      this.path = path;
      branches.add(this);
    }

    /** The branch for a field, or null if nothing in it is wanted. */
    @Nullable Branch child(String name) {
      return grows && branches.size() < MAX_BRANCHES ? add(name) : children.get(name);
    }

    @Nullable Branch element(int index) {
      return (grows ? index >= MAX_ELEMENTS : children.isEmpty())
          ? null
          : child(Integer.toString(index));
    }

    List<Branch> children() {
      return List.copyOf(children.values());
    }

    private Branch add(String name) {
      return children.computeIfAbsent(
          name, unused -> new Branch(number == 0 ? name : path + "." + name));
    }
  }

  private final List<Branch> branches = new ArrayList<>();
  private final Branch root = new Branch("");
  private final boolean grows;

  /** A tree that grows wants every field that it meets. */
  PathTree(boolean grows) {
    this.grows = grows;
  }

  Branch root() {
    return root;
  }

  List<Branch> branches() {
    return branches;
  }

  /** Adds a path, and returns its branch's number. The empty path is the whole record. */
  int add(String path) {
    List<Branch> trail = new ArrayList<>(List.of(root));
    List<Integer> starts = new ArrayList<>();
    Matcher step = STEP.matcher(path);
    for (int at = 0;
        at < path.length() && step.region(at, path.length()).lookingAt();
        at = step.end()) {
      if (starts.size() == MAX_STEPS) {
        throw new InvalidInputException(
            "the path %s has more than %d steps.".formatted(Text.quote(path), MAX_STEPS));
      }
      boolean index = step.group(1) != null;
      Branch next = trail.get(starts.size()).add(step.group(index ? 1 : 2));
      starts.add(at);
      for (int from = 0; from < starts.size(); from++) {
        String joined = path.substring(starts.get(from), index ? step.end(1) + 1 : step.end(2));
        trail.get(from).children.putIfAbsent(joined, next);
      }
      trail.add(next);
    }
    return trail.get(starts.size()).number;
  }
}
