package io.github.serialring.examples.positions;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Jvm;
import io.github.serialring.testkit.Nmea;
import io.github.serialring.testkit.Pty;
import io.github.serialring.testkit.Wire;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PositionsTest {
    @Test
    void fixesBecomeJsonAndAReportThatCannotBeDecodedIsLogged(@TempDir Path folder) throws Exception {
        try (Pty receiver = Pty.open();
                Jvm positions = new Jvm(
                        Jvm.java("-Dport=" + receiver.path(), "-DbaudRate=4800", "-jar", "target/positions.jar"),
                        folder.resolve("output"))) {
            receiver.send(Nmea.sentence("GPGGA,,,,,,0,00,99.99,,,,,,")
                    + Nmea.sentence("GPGGA,120000.00,5230.0000,N,01315.0000,E,1,09,0.9,34.5,M,44.6,M,,")
                    + Nmea.sentence("GPGGA,120001.00,north,N,01315.0000,E,1,09,0.9,34.5,M,44.6,M,,")
                    + Wire.ubx(1, 7, "binary")
                    + Nmea.sentence("GPRMC,120001.00,A,5230.0000,N,01315.0000,E,0.4,1.5,010626,,,A")
                    + Nmea.sentence("GNGGA,235959.25,3345.0000,S,07037.5000,W,4,12,0.6,520.0,M,,M,,"));
            positions.awaitOutput("\"RTK\"}");

            assertThat(receiver.baudRate()).isEqualTo(4800);
            assertThat(positions.output().lines())
                    .satisfiesExactly(
                            line -> assertThat(line)
                                    .isEqualTo(
                                            "{\"time\":\"12:00:00\",\"latitude\":52.5,\"longitude\":13.25,\"quality\":\"NORMAL\"}"),
                            line -> assertThat(line).contains("Message 3 cannot be decoded"),
                            line -> assertThat(line)
                                    .isEqualTo(
                                            "{\"time\":\"23:59:59.25\",\"latitude\":-33.75,\"longitude\":-70.625,\"quality\":\"RTK\"}"));
        }
    }
}
