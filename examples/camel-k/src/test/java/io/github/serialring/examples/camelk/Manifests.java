package io.github.serialring.examples.camelk;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads this folder's manifests, and YAML from the class path. */
final class Manifests {
    static final YAMLMapper YAML = new YAMLMapper();

    private Manifests() {}

    static String text(String name) throws IOException {
        if (Files.exists(Path.of(name))) {
            return Files.readString(Path.of(name));
        }
        try (InputStream resource = Manifests.class.getResourceAsStream("/" + name)) {
            return new String(resource.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    static JsonNode read(String name) throws IOException {
        return YAML.readTree(text(name));
    }
}
