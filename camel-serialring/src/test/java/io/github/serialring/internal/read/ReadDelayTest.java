package io.github.serialring.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.internal.link.PortAddress;
import io.github.serialring.internal.tool.Toolbox;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadDelayTest {
    @ParameterizedTest
    @CsvSource({
        "framing=line&baudRate=115200, 20, 100, 20000",
        "framing=line&baudRate=921600, 500, 100, 22222",
        "framing=line&baudRate=300, 60000, 100, 1000000",
        "framing=line&baudRate=9600, 20, 4095, 0",
        "framing=marker, 500, 100, 62500",
        "framing=idle&idleTimeout=5000, 20, 100, 0",
        "framing=fixed&length=4, 20, 100, 0",
        "framing=fixed&length=4&checksum=crc16-x25, 20, 100, 20000"
    })
    void theWaitIsCutToWhatTheDriverAndTheFramingBear(String query, int millis, int bytesRead, long micros) {
        ReadSettings settings =
                ReadSettings.of(PortAddress.parse("COM1"), Toolbox.options(query + "&readDelay=" + millis), 1 << 16);

        assertThat(settings.readDelay().nanosAfter(bytesRead, settings.line()) / 1000)
                .isEqualTo(micros);
    }
}
