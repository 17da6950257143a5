package io.github.serialring;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.camel.tooling.model.BaseOptionModel;
import org.apache.camel.tooling.model.ComponentModel;

/** Writes each Kamelet from the component's metadata. */
enum KameletFile {
    SOURCE("Source", "Reads messages from a serial port.", "producer", """
            uri: %s
            steps:
              - to: kamelet:sink
            """),
    SINK("Sink", "Writes each message to a serial port.", "consumer", """
            uri: kamelet:source
            steps:
              - to: %s
            """);

    private static final String URI = "\"{{scheme}}:{{port}}?kamelet={{routeId}}\"";
    private static final Set<String> SCHEMA_TYPES = Set.of("boolean", "integer", "number");

    /** A nine-pin plug. */
    private static final String ICON = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 32 32' stroke-width='3'"
            + " stroke-linecap='round' stroke-linejoin='round'><path d='M2 9h28l-4 14H6z' fill='#246' stroke='#246'/>"
            + "<path d='M6 13h21M8.5 19h16' stroke='#fff' stroke-dasharray='0 5'/></svg>";

    private static final String FILE = """
            # Generated from the component's metadata; CONTRIBUTING.md has the command.
            apiVersion: camel.apache.org/v1
            kind: Kamelet
            metadata:
              name: serialring-%1$s
              annotations:
                camel.apache.org/catalog.version: "%2$s"
                camel.apache.org/kamelet.group: SerialRing
                camel.apache.org/kamelet.icon: data:image/svg+xml;base64,%3$s
                camel.apache.org/kamelet.namespace: IoT
                camel.apache.org/kamelet.support.level: %4$s
                camel.apache.org/provider: camel-serialring
              labels:
                camel.apache.org/kamelet.type: %1$s
            spec:
              definition:
                title: SerialRing %5$s
                description: %6$s An unset option keeps its camel.component.serialring.* property, or else its default.
                type: object
                required:
                  - port
                properties:
            %7$s        example: /dev/ttyUSB0
                  scheme:
                    title: Scheme
                    description: The name of the component. It is a placeholder because Camel K refuses a literal scheme outside its catalog.
                    type: string
                    default: serialring
            %8$s  dependencies:
                - camel:kamelet
                - mvn:io.github.serialring:camel-serialring:%2$s
              template:
                # Given the kamelet parameter, the component reads the other properties itself, exactly as they were set.
                from:
            %9$s""";

    private final String title;
    private final String description;
    private final String otherSide;
    private final String route;

    KameletFile(String title, String description, String otherSide, String route) {
        this.title = title;
        this.description = description;
        this.otherSide = otherSide;
        this.route = route;
    }

    String type() {
        return title.toLowerCase(Locale.ROOT);
    }

    String text(ComponentModel component) {
        String options = component.getEndpointParameterOptions().stream()
                .filter(option -> option.getConfigurationClass() != null)
                .filter(option -> !String.valueOf(option.getLabel()).contains(otherSide))
                .map(KameletFile::property)
                .collect(Collectors.joining());
        return FILE.formatted(
                type(),
                component.getVersion(),
                Base64.getEncoder().encodeToString(ICON.getBytes(UTF_8)),
                component.getSupportLevel(),
                title,
                description,
                property(component.getEndpointPathOptions().get(0)),
                options,
                route.formatted(URI).indent(6));
    }

    /** As fields, a default would override the component's, and an enum would refuse other letter cases. */
    private static String property(BaseOptionModel option) {
        String description = option.getDescription();
        if (option.getEnums() != null) {
            description += " One of " + String.join(", ", option.getEnums()) + ".";
        }
        if (option.getDefaultValue() != null && !description.contains("The default")) {
            description += " The default is " + option.getDefaultValue() + ".";
        }
        return """
                %s:
                  title: %s
                  description: '%s'
                  type: %s
                """.formatted(
                        option.getName(),
                        option.getDisplayName(),
                        description.replace("'", "''"),
                        SCHEMA_TYPES.contains(option.getType()) ? option.getType() : "string")
                .indent(6);
    }
}
