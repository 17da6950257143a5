package io.github.serialring.internal.delivery;

import io.github.serialring.framing.Status;
import io.github.serialring.internal.port.Received;
import io.github.serialring.internal.spool.SpoolRecord;
import java.util.List;

/** Converts between a message and its record in the spool. */
final class SpooledForm {
    /** The index is stored on disk: only ever add to the end. */
    private static final List<Status> STATUS_CODES =
            List.of(Status.OK, Status.UNCHECKED, Status.BAD_CHECKSUM, Status.PARTIAL, Status.OVERSIZE, Status.UNFRAMED);

    private SpooledForm() {}

    static SpoolRecord toRecord(Received message) {
        return new SpoolRecord(
                message.sequence(),
                message.timestamp(),
                message.lostBefore(),
                STATUS_CODES.indexOf(message.status()),
                message.protocol(),
                message.type(),
                message.body());
    }

    static Received toMessage(SpoolRecord stored, String port) {
        return new Received(
                port,
                stored.sequence(),
                stored.timestamp(),
                stored.lostBefore(),
                stored.status() < STATUS_CODES.size() ? STATUS_CODES.get(stored.status()) : Status.UNCHECKED,
                stored.protocol(),
                stored.type(),
                stored.body());
    }
}
