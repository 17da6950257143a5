package io.github.serialring;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.camel.tooling.model.JsonMapper;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KameletFilesTest {
    @ParameterizedTest
    @EnumSource
    void theKameletListsTheComponentsOptionsOfToday(KameletFile kamelet) throws IOException {
        String current = kamelet.text(JsonMapper.generateComponentModel(
                Files.readString(Path.of("target/classes/META-INF/io/github/serialring/serialring.json"))));
        Path file = Path.of("src/main/resources/kamelets/serialring-" + kamelet.type() + ".kamelet.yaml");
        if (System.getProperty("serialring.updateDocs") != null) {
            Files.writeString(file, current);
        }
        assertThat(file).as("regenerate it as CONTRIBUTING.md says").hasContent(current);
    }
}
