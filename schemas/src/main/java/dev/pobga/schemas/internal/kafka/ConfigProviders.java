package dev.pobga.schemas.internal.kafka;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/**
 * Fills in references such as <code>${file:PATH:KEY}</code>. Kafka's clients would do it
 * themselves, but pobga reads some settings first, and the registry's never reach a client.
 */
public final class ConfigProviders {
  private static final String PROVIDERS = AbstractConfig.CONFIG_PROVIDERS_CONFIG;
  private static final Map<String, String> BUILT_IN =
      Map.of(
          "file",
          "FileConfigProvider",
          "env",
          "EnvVarConfigProvider",
          "directory",
          "DirectoryConfigProvider");
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{([^}:]+):[^}]*}");

  private ConfigProviders() {}

  /**
   * The settings with their references filled in, and without the providers. No failure quotes a
   * value.
   */
  public static Map<String, String> resolve(Map<String, String> given) {
    Map<String, String> resolved = new HashMap<>(given);
    try {
      new AbstractConfig(new ConfigDef(), given, false)
          .originals()
          .forEach((key, value) -> resolved.put(key, String.valueOf(value)));
    } catch (KafkaException e) {
      throw new InvalidInputException(
          PROVIDERS + " cannot be used: " + Text.printable(String.valueOf(e.getMessage())), e);
    }
    List<String> declared =
        List.of(given.getOrDefault(PROVIDERS, "").strip().split("\\s*,\\s*", -1));
    given.forEach(
        (key, value) -> {
          for (Matcher reference = REFERENCE.matcher(value); reference.find(); ) {
            String provider = reference.group(1);
            if (!resolved.getOrDefault(key, "").contains(reference.group())) {
              continue;
            }
            if (declared.contains(provider)
                && given.containsKey(PROVIDERS + "." + provider + ".class")) {
              throw new InvalidInputException(
                  "%s refers to something that the config provider %s does not have. Check the path and the key."
                      .formatted(key, Text.quote(provider)));
            }
            if (BUILT_IN.containsKey(provider)) {
              throw new InvalidInputException(
                  "%s uses a config provider that is not declared. Add %s=%s and %s.%s.class=org.apache.kafka.common.config.provider.%s"
                      .formatted(
                          key, PROVIDERS, provider, PROVIDERS, provider, BUILT_IN.get(provider)));
            }
          }
        });
    resolved.keySet().removeIf(key -> key.startsWith(PROVIDERS));
    return resolved;
  }
}
