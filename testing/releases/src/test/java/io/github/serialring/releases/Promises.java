package io.github.serialring.releases;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.github.serialring.testkit.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;

/** What users of a build can rely on besides its classes, as named facts. A later build may only add to them. */
final class Promises {
    private final Map<String, String> facts = new TreeMap<>();

    Promises(SourceTree tree, Path scratch) throws Exception {
        try (FileSystem jar = FileSystems.newFileSystem(tree.componentJar());
                DirectoryStream<Path> kamelets = Files.newDirectoryStream(jar.getPath("kamelets"))) {
            addComponent(new ObjectMapper()
                    .readTree(Files.readString(jar.getPath("META-INF/io/github/serialring/serialring.json"))));
            for (Path kamelet : kamelets) {
                addKamelet(new YAMLMapper().readTree(Files.readString(kamelet)));
            }
        }
        addAll("gateway setting ", tree.gatewaySettings());
        addAll("", observe(tree, Files.createTempDirectory(scratch, "running")));
    }

    List<String> brokenBy(Promises later) {
        return facts.entrySet().stream()
                .filter(fact -> !fact.getValue().equals(later.facts.get(fact.getKey())))
                .map(fact -> fact.getKey() + ": was " + fact.getValue() + ", is "
                        + later.facts.getOrDefault(fact.getKey(), "gone"))
                .toList();
    }

    private void addComponent(JsonNode metadata) {
        facts.put("URI syntax", metadata.requiredAt("/component/syntax").asText());
        addOptions("component option", metadata.required("componentProperties"));
        addOptions("endpoint option", metadata.required("properties"));
        metadata.required("headers").forEachEntry((name, header) -> {
            facts.put("header " + name + " type", header.required("javaType").asText());
            facts.put(
                    "header " + name + " constant",
                    header.required("constantName").asText());
        });
    }

    private void addOptions(String kind, JsonNode options) {
        TreeSet<String> required = new TreeSet<>();
        options.forEachEntry((name, option) -> {
            addSetting(
                    kind + " " + name, option.required("javaType"), option.path("defaultValue"), option.path("enum"));
            if (option.required("required").asBoolean()) {
                required.add(name);
            }
        });
        facts.put(kind + "s required", required.toString());
    }

    private void addKamelet(JsonNode kamelet) {
        String prefix = "Kamelet " + kamelet.requiredAt("/metadata/name").asText() + " ";
        JsonNode definition = kamelet.requiredAt("/spec/definition");
        facts.put(prefix + "requires", definition.path("required").toString());
        definition
                .required("properties")
                .forEachEntry((name, setting) -> addSetting(
                        prefix + name, setting.required("type"), setting.path("default"), setting.path("enum")));
    }

    private void addSetting(String name, JsonNode type, JsonNode defaultValue, JsonNode values) {
        facts.put(name + " type", type.asText());
        facts.put(name + " default", defaultValue.asText("none"));
        if (values.isEmpty()) {
            facts.put(name + " any value", "accepted");
        }
        values.forEach(value -> facts.put(name + " value " + value.asText(), "accepted"));
    }

    private void addAll(String prefix, Properties properties) {
        properties.forEach((name, value) -> facts.put(prefix + name, value.toString()));
    }

    private static Properties observe(SourceTree tree, Path folder) throws IOException, InterruptedException {
        Path found = folder.resolve("facts");
        StringBuilder classPath = new StringBuilder(tree.cliJar().toString());
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            // Today's classes are left out, so that they cannot stand in for missing ones.
            if (entry.matches(".*(test-classes|micrometer-[^/]*jar)")) {
                classPath.append(File.pathSeparator).append(entry);
            }
        }
        ProcessBuilder command = Jvm.java("-cp", classPath.toString(), RunningBuild.class.getName(), found.toString());
        try (Jvm build = new Jvm(command, folder.resolve("output"))) {
            assertThat(build.awaitExit()).as(build::output).isZero();
        }
        return SourceTree.properties(found);
    }
}
