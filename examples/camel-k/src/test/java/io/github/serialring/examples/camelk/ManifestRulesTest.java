package io.github.serialring.examples.camelk;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a cluster and the Camel K operator would check. */
class ManifestRulesTest {
    /** Those of the schemes in Camel K's catalog that the manifests use. */
    private static final Set<String> KNOWN_SCHEMES = Set.of("kafka", "kamelet");

    static List<String> manifests() {
        return List.of(
                "on-node.yaml",
                "rfc2217.yaml",
                "pipe.yaml",
                "kamelets/serialring-source.kamelet.yaml",
                "kamelets/serialring-sink.kamelet.yaml");
    }

    @ParameterizedTest
    @MethodSource("manifests")
    void itFitsItsCustomResourceDefinitionAndNamesThisRelease(String name) throws IOException {
        assertThat(faults(Manifests.read(name))).isEmpty();
        String version = new ObjectMapper()
                .readTree(Manifests.text("META-INF/io/github/serialring/serialring.json"))
                .at("/component/version")
                .asText();
        assertThat(Manifests.text(name))
                .contains("mvn:io.github.serialring:camel-serialring:" + version + "\n")
                .doesNotContain("privileged");
    }

    @Test
    void theFilesForKamelRunEqualTheIntegration() throws IOException {
        JsonNode spec = Manifests.read("on-node.yaml").get("spec");
        assertThat(Manifests.read("routes.yaml")).isEqualTo(spec.get("flows"));
        assertThat(Manifests.read("pod.yaml")).isEqualTo(spec.at("/template/spec"));
    }

    @Test
    void aMisspeltKeyIsRefused() throws IOException {
        JsonNode misspelt = Manifests.YAML.readTree(
                Manifests.text("on-node.yaml").replace("supplementalGroups", "supplementaryGroups"));
        assertThat(faults(misspelt)).singleElement().asString().contains("supplementaryGroups");
    }

    @ParameterizedTest
    @MethodSource("manifests")
    void everyUriGetsPastTheSchemeCheck(String name) throws IOException {
        JsonNode manifest = Manifests.read(name);
        assertThat(manifest.findValuesAsText("uri")).isNotEmpty().allMatch(ManifestRulesTest::passes);
        assertThat(manifest.findValues("to")).filteredOn(JsonNode::isTextual).allMatch(to -> passes(to.asText()));
    }

    @Test
    void theCheckRefusesALiteralSchemeAndAPlaceholderWithADefault() {
        assertThat(List.of("serialring:{{port}}", "{{scheme:serialring}}:/dev/ttyUSB0"))
                .noneMatch(ManifestRulesTest::passes);
    }

    /** The operator looks up whatever precedes the first colon or question mark, unless that holds a whole placeholder. */
    private static boolean passes(String uri) {
        String scheme = uri.split("[:?]")[0];
        return (scheme.startsWith("{{") && scheme.contains("}}")) || KNOWN_SCHEMES.contains(scheme);
    }

    private static List<?> faults(JsonNode manifest) throws IOException {
        String plural = manifest.get("kind").asText().toLowerCase(Locale.ROOT) + "s";
        for (JsonNode version :
                Manifests.read("camel.apache.org_" + plural + ".yaml").at("/spec/versions")) {
            if (manifest.get("apiVersion")
                    .asText()
                    .equals("camel.apache.org/" + version.get("name").asText())) {
                JsonNode schema = version.at("/schema/openAPIV3Schema");
                refuseUnknownKeys(schema);
                return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                        .getSchema(schema)
                        .validate(manifest);
            }
        }
        return List.of("no such apiVersion");
    }

    private static void refuseUnknownKeys(JsonNode schema) {
        if (schema.has("properties")
                && !schema.has("additionalProperties")
                && !schema.has("x-kubernetes-preserve-unknown-fields")) {
            ((ObjectNode) schema).put("additionalProperties", false);
        }
        schema.path("properties").forEach(ManifestRulesTest::refuseUnknownKeys);
        for (String nested : List.of("items", "additionalProperties")) {
            if (schema.path(nested).isObject()) {
                refuseUnknownKeys(schema.get(nested));
            }
        }
    }
}
