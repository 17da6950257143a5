package io.github.serialring.internal.spool;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointTest {
    @TempDir
    Path folder;

    private FailingDisk disk;
    private SpoolDirectory directory;
    private Checkpoint checkpoint;

    @BeforeEach
    void open() throws IOException {
        disk = new FailingDisk(folder.toRealPath().resolve("spool"));
        directory = SpoolDirectory.claim(folder.resolve("spool"), disk);
        checkpoint = new Checkpoint(directory);
        checkpoint.recover(new Position(0, 0, 0), 0, 0);
    }

    @AfterEach
    void close() throws IOException {
        checkpoint.close();
        directory.close();
    }

    @Test
    void onlyADurableSaveWaitsForTheDisk() throws IOException {
        checkpoint.saveDelivered(new Position(0, 70, 7), true);
        checkpoint.saveDelivered(new Position(0, 90, 9), false);

        assertThat(deliveredAfterAPowerCut()).isEqualTo(7);
    }

    @Test
    void oneThatWasPutBackOutlastsAPowerCut() throws IOException {
        disk.delete(folder.resolve("spool/checkpoint"));
        directory.sync();
        checkpoint.saveDelivered(new Position(0, 90, 9), false);

        assertThat(checkpoint.restore()).isTrue();
        assertThat(deliveredAfterAPowerCut()).isEqualTo(9);
    }

    @Test
    void damageToEitherSlotUndoesNoDurableSave() throws IOException {
        checkpoint.saveDelivered(new Position(0, 70, 7), true);
        Path file = folder.resolve("spool/checkpoint");
        byte[] whole = Files.readAllBytes(file);

        for (int slot : new int[] {0, 512}) {
            byte[] damaged = whole.clone();
            damaged[slot] ^= 1;
            Files.write(file, damaged);
            try (Checkpoint reopened = new Checkpoint(directory)) {
                assertThat(reopened.delivered().ordinal()).isEqualTo(7);
            }
        }
    }

    private long deliveredAfterAPowerCut() {
        ByteBuffer slots = ByteBuffer.wrap(
                disk.afterPowerCut(FailingDisk.Cut.FORGETS, new Random(0)).get("checkpoint"));
        return Math.max(slots.getLong(24), slots.limit() > 512 ? slots.getLong(512 + 24) : 0);
    }
}
