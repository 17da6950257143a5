package io.github.serialring.examples.camelk;

import static java.util.Map.entry;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The fields that the Camel K operator acts on, as read in its source at 2.10.1. A CRD cannot tell this, since it keeps
 * fields that the operator has come to ignore. Add one only after finding the code that reads it.
 */
final class OperatorFields {
    /** No release before 2.4 was read. */
    private static final int OLDEST = 4;

    /** Each with the first minor release of 2.x that acts on it, and where it does so under {@code pkg}. */
    private static final Map<String, Integer> SINCE = Map.ofEntries(
            entry("Integration/replicas", OLDEST), // trait/deployment.go
            entry("Integration/dependencies", OLDEST), // trait/dependencies.go
            entry("Integration/flows", OLDEST), // trait/init.go
            entry("Integration/traits/camel/properties", OLDEST), // trait/camel.go
            entry("Integration/traits/deployment/strategy", OLDEST), // trait/deployment.go
            entry("Integration/traits/health/enabled", OLDEST), // trait/health.go
            entry("Integration/traits/mount/volumes", OLDEST), // trait/mount.go
            entry("Integration/template/spec/securityContext", OLDEST), // trait/pod.go
            entry("Integration/template/spec/containers", OLDEST), // trait/pod.go
            entry("Pipe/replicas", OLDEST), // controller/pipe/integration.go
            entry("Pipe/source/ref", OLDEST), // util/bindings/kamelet.go
            entry("Pipe/source/properties", OLDEST), // util/bindings/kamelet.go
            entry("Pipe/sink/uri", OLDEST), // util/bindings/camel_uri.go
            entry("Pipe/sink/properties", OLDEST), // util/bindings/camel_uri.go
            entry("Pipe/dependencies", 8), // controller/pipe/integration.go, which also hands on the traits
            entry("Pipe/traits/camel/properties", 9),
            entry("Pipe/traits/deployment/strategy", 9),
            entry("Pipe/traits/health/enabled", 9),
            entry("Pipe/traits/mount/volumes", 9),
            entry("Pipe/traits/init-containers/initTasks", 9)); // trait/init_containers.go

    private OperatorFields() {}

    static List<String> unknownIn(JsonNode manifest) {
        return usedBy(manifest).stream()
                .filter(path -> !SINCE.containsKey(path))
                .toList();
    }

    static String releaseNeededBy(JsonNode manifest) {
        return "2." + usedBy(manifest).stream().mapToInt(SINCE::get).max().orElseThrow();
    }

    private static List<String> usedBy(JsonNode manifest) {
        List<String> paths = new ArrayList<>();
        collect(manifest.get("kind").asText(), manifest.get("spec"), paths);
        return paths;
    }

    private static void collect(String path, JsonNode value, List<String> paths) {
        if (value.isObject() && !SINCE.containsKey(path)) {
            value.properties().forEach(field -> collect(path + "/" + field.getKey(), field.getValue(), paths));
        } else {
            paths.add(path);
        }
    }
}
