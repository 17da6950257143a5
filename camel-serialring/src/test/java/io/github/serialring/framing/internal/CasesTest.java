package io.github.serialring.framing.internal;

import static io.github.serialring.testkit.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Extras;
import io.github.serialring.testkit.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small constructed inputs, from the file beside the folder of captures. */
class CasesTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 7, 16, 4096})
    void eachCaseGivesItsBodies(int readSize) throws IOException {
        assertThat(Files.readAllLines(Extras.capture("../cases.tsv")).stream().skip(1))
                .isNotEmpty()
                .allSatisfy(row -> {
                    String[] cells = row.split("\t");
                    assertThat(Recorder.run(cells[1], List.of(hex(cells[2])), () -> readSize)
                                    .validBodies())
                            .as(cells[0])
                            .isEqualTo(Stream.of(cells[3].split(","))
                                    .map(Wire::hex)
                                    .toList());
                });
    }
}
