package dev.pobga.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The parts of a Markdown file that can go stale: its links, its headings and its YAML blocks. */
record MarkdownPage(Path file, List<Link> links, Set<String> anchors, List<String> yamlBlocks) {
  private static final Pattern FENCED = Pattern.compile("(?ms)^ *```(\\w*)\\R(.*?)^ *```$");
  private static final Pattern CODE = Pattern.compile("`[^`\\n]*`");
  private static final Pattern LINK = Pattern.compile("\\]\\(([^)#\\s]*)#?([^)\\s]*)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ +(.*)$");

  /** A link within the repository. Its anchor is empty if it names a whole file. */
  record Link(Path target, String anchor) {}

  static MarkdownPage read(Path file) {
    String text;
    try {
      text = Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<String> yamlBlocks =
        FENCED
            .matcher(text)
            .results()
            .filter(block -> block.group(1).equals("yaml"))
            .map(block -> block.group(2).stripTrailing().stripIndent())
            .toList();
    String prose = FENCED.matcher(text).replaceAll("");
    return new MarkdownPage(file, links(file, prose), anchors(prose), yamlBlocks);
  }

  private static List<Link> links(Path file, String prose) {
    List<Link> links = new ArrayList<>();
    for (var link : LINK.matcher(CODE.matcher(prose).replaceAll("")).results().toList()) {
      String path = link.group(1);
      if (!path.contains(":")) {
        links.add(
            new Link(path.isEmpty() ? file : file.resolveSibling(path).normalize(), link.group(2)));
      }
    }
    return links;
  }

  /** Names each heading as GitHub does, which numbers those that repeat. */
  private static Set<String> anchors(String prose) {
    Set<String> anchors = new HashSet<>();
    for (var heading : HEADING.matcher(prose).results().toList()) {
      String name =
          heading
              .group(1)
              .strip()
              .toLowerCase(Locale.ROOT)
              .replaceAll("[^\\p{L}\\p{N}_ -]", "")
              .replace(' ', '-');
      String anchor = name;
      for (int repeat = 1; !anchors.add(anchor); repeat++) {
        anchor = name + "-" + repeat;
      }
    }
    return anchors;
  }
}
