package io.github.serialring.internal.spool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.SyncFailedException;
import java.nio.file.Path;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The power-cut test replaces these calls, so it cannot tell whether they reach the system. */
class DiskTest {
    @TempDir
    Path folder;

    @Test
    void syncingAFileAsksTheSystem() throws IOException {
        DiskFile file = new Disk().open(folder.resolve("file"), true);
        file.sync();
        file.close();

        assertThatThrownBy(file::sync).isInstanceOf(SyncFailedException.class);
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Windows cannot open a folder")
    void aFolderIsSyncedEvenOnAnInterruptedThread() throws IOException {
        Path events = folder.resolve("events.jfr");
        try (Recording recording = new Recording()) {
            recording.enable("jdk.FileForce").withoutThreshold();
            recording.start();
            Thread.currentThread().interrupt();
            new Disk().syncFolder(folder);
            assertThat(Thread.interrupted()).isTrue();
            recording.dump(events);
        }

        assertThat(RecordingFile.readAllEvents(events))
                .extracting(event -> event.getString("path"))
                .contains(folder.toString());
    }
}
