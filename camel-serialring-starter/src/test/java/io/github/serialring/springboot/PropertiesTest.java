package io.github.serialring.springboot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.serialring.SerialRingComponent;
import io.github.serialring.SerialRingConfiguration;
import io.github.serialring.framing.FramerFactory;
import io.github.serialring.framing.Framers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.camel.CamelContext;
import org.apache.camel.spring.boot.CamelAutoConfiguration;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.configurationmetadata.ConfigurationMetadataRepositoryJsonBuilder;
import org.springframework.boot.configurationmetadata.ValueHint;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class PropertiesTest {
    private static final String PREFIX = "camel.component.serialring.";
    private static final String READINESS = "management.endpoint.health.group.readiness.include";

    private final ApplicationContextRunner application = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(
                    CamelAutoConfiguration.class,
                    SerialRingAutoConfiguration.class,
                    SerialRingReadinessAutoConfiguration.class));

    @Test
    void valuesMeanWhatTheyDoInAUriUnderEachOfSpringsSpellings() {
        FramerFactory lines = Framers::line;
        Map<String, Object> variables =
                Map.of("CAMEL_COMPONENT_SERIALRING_DATA_BITS", "7", "CAMEL_COMPONENT_SERIALRING_BLOCKCOUNT", "64");
        check(
                application
                        .withBean("lines", FramerFactory.class, () -> lines)
                        .withInitializer(context -> context.getEnvironment()
                                .getPropertySources()
                                .addFirst(new SystemEnvironmentPropertySource("test-systemEnvironment", variables)))
                        .withPropertyValues(
                                PREFIX + "baud-rate=115200",
                                PREFIX + "silenceTimeout=1m30s",
                                PREFIX + "rs485-delay-before=5",
                                PREFIX + "markers=#$",
                                PREFIX + "on-connect=AT+CGNSPWR=1",
                                PREFIX + "framer=#lines"),
                options -> {
                    assertThat(options.getBaudRate()).isEqualTo("115200");
                    assertThat(options.getSilenceTimeout()).isEqualTo(Duration.ofSeconds(90));
                    assertThat(options.getRs485DelayBefore()).isEqualTo(Duration.ofMillis(5));
                    assertThat(options.getMarkers()).isEqualTo("#$");
                    assertThat(options.getOnConnect()).isEqualTo("AT+CGNSPWR=1");
                    assertThat(options.getFramer()).isSameAs(lines);
                    assertThat(options.getDataBits()).isEqualTo(7);
                    assertThat(options.getBlockCount()).isEqualTo(64);
                });
    }

    @Test
    void singleOptionsGoOnTopOfAWholeConfiguration() {
        SerialRingConfiguration whole = new SerialRingConfiguration();
        whole.setParity("even");
        check(
                application
                        .withBean("whole", SerialRingConfiguration.class, () -> whole)
                        .withPropertyValues(PREFIX + "suffix=!", PREFIX + "configuration=#whole"),
                options -> assertThat(options.getParity() + options.getSuffix()).isEqualTo("even!"));
    }

    @Test
    void theCustomizerCanBeTurnedOff() {
        check(
                application.withPropertyValues(PREFIX + "baud-rate=4800", PREFIX + "customizer.enabled=false"),
                options -> assertThat(options.getBaudRate()).isEqualTo("9600"));
    }

    @Test
    void aMisspeltPropertyFailsTheStart() {
        application
                .withPropertyValues(PREFIX + "baud=4800")
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining(PREFIX + "baud with value '4800' is invalid")
                        .hasStackTraceContaining("no such option"));
    }

    @Test
    void aValueOfTheWrongTypeIsRefusedUnderItsPropertysName() {
        application
                .withPropertyValues(PREFIX + "data-bits=eight")
                .run(context -> assertThatThrownBy(
                                () -> context.getBean(CamelContext.class).getComponent("serialring"))
                        .hasStackTraceContaining(
                                PREFIX + "data-bits with value 'eight' is invalid: It must be a valid integer"));
    }

    @Test
    void anApplicationsOwnChoiceOfProbesStands() {
        application
                .withPropertyValues("management.endpoint.health.probes.enabled=false")
                .run(context -> assertThat(context.getEnvironment().getProperty(READINESS))
                        .isNull());
        application
                .withPropertyValues(READINESS + "=db")
                .run(context -> assertThat(
                                context.getEnvironment().getProperty("management.endpoint.health.probes.enabled"))
                        .isNull());
    }

    @Test
    void springsOwnReaderFindsTypesDefaultsAndValuesInTheIdeMetadata() throws IOException {
        try (InputStream json =
                Files.newInputStream(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))) {
            var properties = ConfigurationMetadataRepositoryJsonBuilder.create(json)
                    .build()
                    .getAllProperties();

            assertThat(properties).containsKeys(PREFIX + "rs485-delay-before", PREFIX + "lazy-start-producer");
            assertThat(properties.values())
                    .allSatisfy(
                            property -> assertThat(property.getDescription()).isNotBlank());
            assertThat(properties.get(PREFIX + "data-bits").getType()).isEqualTo("java.lang.Integer");
            assertThat(properties.get(PREFIX + "data-bits").getDefaultValue()).isEqualTo(8);
            assertThat(properties.get(PREFIX + "parity").getHints().getValueHints())
                    .extracting(ValueHint::getValue)
                    .contains("none", "even");
        }
    }

    private static void check(ApplicationContextRunner application, Consumer<SerialRingConfiguration> assertions) {
        application.run(context -> assertions.accept(context.getBean(CamelContext.class)
                .getComponent("serialring", SerialRingComponent.class)
                .getConfiguration()));
    }
}
