package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.pobga.cli.MarkdownPage.Link;
import dev.pobga.spec.internal.SpecFile;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the repository's Markdown from going stale as pages move and the spec language changes. */
class DocsTest {
  private static final Path ROOT =
      Path.of(System.getProperty("pobga.root", "..")).toAbsolutePath().normalize();
  private static final Set<String> GENERATED = Set.of("target", "pobga-data");

  /** A YAML block is a whole spec, and not a fragment, if it has both required keys. */
  private static final Pattern REQUIRED_KEY = Pattern.compile("(?m)^(learner|set):");

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    Map<Path, MarkdownPage> pages = pagesUnder(ROOT);

    assertThat(pages).containsKey(ROOT.resolve("README.md"));
    assertThat(brokenLinks(ROOT, pages)).isEmpty();
  }

  @Test
  void aMissingFileOrHeadingIsFoundButCodeIsPassedOver(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("a.md"),
        """
        # What if: `topic:`
        ## Limits
        ## Limits
        [here](#what-if-topic), [again](a.md#limits-1), [away](https://example.com/x#y), `[a](b)`
        [no file](b.md), [no heading](a.md#comment)
        ```sh
        # comment [c](d)
        ```
        """);

    assertThat(brokenLinks(folder, pagesUnder(folder)))
        .containsExactly("a.md links to b.md", "a.md links to a.md#comment");
  }

  @Test
  void theIndexListsEveryPage() throws IOException {
    Path index = ROOT.resolve("docs/README.md");
    List<Path> listed = MarkdownPage.read(index).links().stream().map(Link::target).toList();

    assertThat(pagesUnder(ROOT.resolve("docs")).keySet())
        .isNotEmpty()
        .filteredOn(page -> !page.equals(index) && !listed.contains(page))
        .as("pages that docs/README.md does not list")
        .isEmpty();
  }

  @Test
  void everyWholeSpecIsValid() throws IOException {
    List<SpecFile> specs = new ArrayList<>();
    for (MarkdownPage page : pagesUnder(ROOT).values()) {
      for (String block : page.yamlBlocks()) {
        if (REQUIRED_KEY.matcher(block).results().count() == 2) {
          specs.add(SpecFile.parse("a spec in " + ROOT.relativize(page.file()), block));
        }
      }
    }

    assertThat(specs).isNotEmpty();
    assertSoftly(
        softly ->
            specs.forEach(
                spec -> softly.assertThatCode(() -> check(spec)).doesNotThrowAnyException()));
  }

  /** A spec that leaves its items to a log gets two, so one that names items must list them. */
  private static void check(SpecFile spec) {
    spec.log();
    (spec.items() == null ? spec.withItems(List.of("first", "second")) : spec).resolve();
  }

  private static List<String> brokenLinks(Path root, Map<Path, MarkdownPage> pages) {
    List<String> broken = new ArrayList<>();
    for (MarkdownPage page : pages.values()) {
      for (Link link : page.links()) {
        String claim = root.relativize(page.file()) + " links to " + root.relativize(link.target());
        MarkdownPage target = pages.get(link.target());
        if (!Files.exists(link.target())) {
          broken.add(claim);
        } else if (target != null
            && !link.anchor().isEmpty()
            && !target.anchors().contains(link.anchor())) {
          broken.add(claim + "#" + link.anchor());
        }
      }
    }
    return broken;
  }

  private static Map<Path, MarkdownPage> pagesUnder(Path root) throws IOException {
    Map<Path, MarkdownPage> pages = new TreeMap<>();
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            String name = String.valueOf(folder.getFileName());
            return !folder.equals(root) && (name.startsWith(".") || GENERATED.contains(name))
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (file.toString().endsWith(".md")) {
              pages.put(file, MarkdownPage.read(file));
            }
            return FileVisitResult.CONTINUE;
          }
        });
    return pages;
  }
}
