package io.github.serialring.internal.spool;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One file of the log. The writer gives it a successor only when its size is final. */
final class Segment {
    final long id;
    final Path file;
    volatile long size;

    /** How many messages went with its file, and are counted already. */
    volatile long lost;

    volatile @Nullable Segment next;

    Segment(long id, Path file, long size) {
        this.id = id;
        this.file = file;
        this.size = size;
    }

    Position start() {
        return new Position(id, 0, id);
    }
}
