package dev.pobga.spec.internal;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Parses YAML or JSON text into {@link Node}s, within limits on nesting and size. */
final class SpecReader {
  private static final int MAX_DEPTH = 12;

  /** Bounds what YAML aliases can expand to. */
  private static final int MAX_NODES = 500_000;

  private static final int MAX_CHARS = 20_000_000;
  private static final int MAX_ALIASES = 50;
  private static final String LIMITS =
      "a spec may nest %d deep, and hold %,d values and %d aliases of lists or maps."
          .formatted(MAX_DEPTH, MAX_NODES, MAX_ALIASES);
  private static final String COMMA_IN_NUMBER =
      "a number cannot hold a comma. Write it as 1000 or 1.5.";

  private final String source;
  private int nodes;
  private long chars;

  private SpecReader(String source) {
    this.source = source;
  }

  static Node read(String source, String pasted) {
    String text = PastedText.unfenced(pasted);
    if (text.indexOf(0) >= 0) {
      throw SpecSource.binary(source, "YAML or JSON");
    }
    if (!text.stripLeading().startsWith("{")) {
      return new SpecReader(source).yaml(text);
    }
    try (JsonParser in = Json.factory().createParser(text)) {
      try {
        return new SpecReader(source).json(in);
      } catch (IOException notJson) {
        try {
          return new SpecReader(source).yaml(text);
        } catch (InvalidInputException notYamlEither) {
          if (String.valueOf(notYamlEither.getMessage()).endsWith(COMMA_IN_NUMBER)) {
            throw notYamlEither;
          }
          throw malformed(
              source,
              text,
              in.currentLocation().getLineNr(),
              "not valid JSON: " + Json.problem(notJson));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static InvalidInputException malformed(
      String source, String text, int line, String problem) {
    return PastedText.cause(source, text, line).orElseGet(() -> Node.error(source, line, problem));
  }

  private Node json(JsonParser in) throws IOException {
    in.nextToken();
    Node root = json(in, "", 1, 0);
    if (in.nextToken() != null) {
      throw new IOException("more follows the spec. Keep one spec in a file.");
    }
    return root;
  }

  private Node json(JsonParser in, String path, int line, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw Node.error(source, line, LIMITS);
    }
    if (in.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Node> map = new LinkedHashMap<>();
      while (in.nextToken() == JsonToken.FIELD_NAME) {
        String key = in.currentName();
        int keyLine = in.currentTokenLocation().getLineNr();
        in.nextToken();
        map.put(key, json(in, childPath(path, key, keyLine), keyLine, depth + 1));
      }
      return node(line, path, depth, map);
    }
    if (in.currentToken() == JsonToken.START_ARRAY) {
      List<Node> list = new ArrayList<>();
      while (in.nextToken() != JsonToken.END_ARRAY) {
        list.add(json(in, path, in.currentTokenLocation().getLineNr(), depth + 1));
      }
      return node(line, path, depth, list);
    }
    return node(line, path, depth, in.currentToken() == JsonToken.VALUE_NULL ? null : in.getText());
  }

  private Node yaml(String text) {
    LoaderOptions options = new LoaderOptions();
    options.setNestingDepthLimit(MAX_DEPTH);
    options.setMaxAliasesForCollections(MAX_ALIASES);
    try {
      org.yaml.snakeyaml.nodes.Node root = new Yaml(options).compose(new StringReader(text));
      return root == null ? new Node(source, 1, "", null) : yaml(root, "", 1, 0);
    } catch (MarkedYAMLException e) {
      String context = e.getContext() == null ? "" : e.getContext() + ": ";
      throw malformed(
          source,
          text,
          e.getProblemMark().getLine() + 1,
          "not valid YAML: " + Text.printable(context + e.getProblem()));
    } catch (YAMLException e) {
      if (String.valueOf(e.getMessage()).matches("(Nesting Depth|Number of aliases).*")) {
        throw new InvalidInputException(source + ": " + LIMITS, e);
      }
      throw new InvalidInputException(
          source + ": not a YAML or JSON spec: " + Text.printable(String.valueOf(e.getMessage())),
          e);
    }
  }

  private Node yaml(org.yaml.snakeyaml.nodes.Node in, String path, int line, int depth) {
    if (in instanceof ScalarNode scalar) {
      checkPlain(scalar, path);
      return node(line, path, depth, scalar.getTag().equals(Tag.NULL) ? null : scalar.getValue());
    }
    if (in instanceof SequenceNode sequence) {
      List<Node> list = new ArrayList<>();
      Node node = node(line, path, depth, list);
      sequence.getValue().forEach(each -> list.add(yaml(each, path, lineOf(each), depth + 1)));
      return node;
    }
    Map<String, Node> map = new LinkedHashMap<>();
    Node node = node(line, path, depth, map);
    int previousEnd = -1;
    for (NodeTuple pair : ((MappingNode) in).getValue()) {
      if (!(pair.getKeyNode() instanceof ScalarNode key)) {
        throw node.error("a key must be plain text.");
      }
      checkPlain(key, path);
      // Between braces, the comma of 1,000 starts another key.
      if (key.getStartMark().getIndex() == previousEnd + 1
          && key.getValue().matches("\\d[\\d.]*")
          && pair.getValueNode().getTag().equals(Tag.NULL)) {
        throw new Node(source, lineOf(key), path, null).error(COMMA_IN_NUMBER);
      }
      previousEnd = pair.getValueNode().getEndMark().getIndex();
      String childPath = childPath(path, key.getValue(), lineOf(key));
      Node child = yaml(pair.getValueNode(), childPath, lineOf(key), depth + 1);
      if (map.put(key.getValue(), child) != null) {
        throw child.error("this key is given twice. Remove one.");
      }
    }
    return node;
  }

  private void checkPlain(ScalarNode scalar, String path) {
    count(scalar.getValue(), lineOf(scalar));
    String problem = scalar.isPlain() ? PastedText.problemOf(scalar.getValue()) : null;
    if (problem != null) {
      throw new Node(source, lineOf(scalar), path, null).error(problem);
    }
  }

  private String childPath(String path, String key, int line) {
    checkWhole(key, line);
    return count(Node.childPath(path, key), line);
  }

  /** An escape can give half of a character, which would reach Kafka as a question mark. */
  private void checkWhole(String text, int line) {
    if (text.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
      throw Node.error(
          source,
          line,
          "an escape gives only half of a character. Add the other half, or remove it.");
    }
  }

  private String count(String text, int line) {
    chars += text.length();
    if (chars > MAX_CHARS) {
      throw Node.error(
          source,
          line,
          "with its keys and aliases spelled out, a spec may hold %,d characters. Shorten them."
              .formatted(MAX_CHARS));
    }
    return text;
  }

  private static int lineOf(org.yaml.snakeyaml.nodes.Node node) {
    return node.getStartMark().getLine() + 1;
  }

  private Node node(int line, String path, int depth, @Nullable Object value) {
    if (depth > MAX_DEPTH || ++nodes > MAX_NODES) {
      throw Node.error(source, line, LIMITS);
    }
    if (value instanceof String text) {
      checkWhole(text, line);
    }
    return new Node(source, line, path, value);
  }
}
