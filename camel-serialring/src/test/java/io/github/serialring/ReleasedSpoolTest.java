package io.github.serialring;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.Rig.Got;
import io.github.serialring.testkit.Wire;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fixture was written by the first release, and every later one must deliver it whole. */
class ReleasedSpoolTest {
    private static final List<String> STATUSES =
            List.of("ok", "unchecked", "bad-checksum", "partial", "oversize", "unframed");

    @TempDir
    Path folder;

    @Test
    void aFormatOneSpoolDeliversItsBacklogWithAllHeadersAndGoesOnNumbering() throws Exception {
        Path spool = Files.createDirectory(folder.resolve("spool"));
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/spool-format-1"))) {
            for (Path file : files.toList()) {
                Files.copy(file, spool.resolve(file.getFileName()));
            }
        }
        Path capture = Files.writeString(folder.resolve("capture"), "$new\n");

        try (Rig rig = new Rig().start("replay:" + capture + "?spoolDirectory=" + spool)) {
            List<Got> all = rig.await(18);

            assertThat(all.subList(0, 17))
                    .extracting(Got::sequence)
                    .isEqualTo(LongStream.rangeClosed(4, 20)
                            .map(i -> 2 * i)
                            .boxed()
                            .toList());
            assertThat(all.subList(0, 17)).allSatisfy(got -> {
                long i = got.sequence() / 2;
                assertThat(got.body()).isEqualTo("message " + i + Wire.hex("00ff0d0a"));
                assertThat(got.header("Port")).isEqualTo("/dev/ttyUSB0");
                assertThat(got.header("Timestamp")).isEqualTo(1_700_000_000_000L + i);
                assertThat(got.header("LostBefore")).isEqualTo(1L);
                assertThat(got.header("Status")).isEqualTo(STATUSES.get((int) (i % 6)));
                assertThat(got.header("Protocol")).isEqualTo(i % 2 == 0 ? "ubx" : null);
                assertThat(got.header("Type")).isEqualTo(i % 2 == 0 ? "01-07" : null);
            });
            assertThat(all.get(17).sequence()).isEqualTo(41);
            assertThat(rig.counter("spoolDamagedBytes")).isZero();
        }
    }
}
