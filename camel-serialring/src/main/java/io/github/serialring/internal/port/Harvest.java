package io.github.serialring.internal.port;

import io.github.serialring.framing.Status;

/** What framing has made of one connection so far. Those who watch it compare it with an earlier copy. */
final class Harvest {
    long bytes;
    long validMessages;
    long verifiedMessages;
    long verifiedBytes;
    long badChecksums;
    long oversizePieces;

    void add(Status status, int length) {
        switch (status) {
            case OK -> {
                validMessages++;
                verifiedMessages++;
                verifiedBytes += length;
            }
            case UNCHECKED -> validMessages++;
            case BAD_CHECKSUM -> badChecksums++;
            case OVERSIZE -> oversizePieces++;
            default -> {}
        }
    }

    /** What has been added since {@code earlier}; with a new harvest for that, a copy. */
    Harvest since(Harvest earlier) {
        Harvest added = new Harvest();
        added.bytes = bytes - earlier.bytes;
        added.validMessages = validMessages - earlier.validMessages;
        added.verifiedMessages = verifiedMessages - earlier.verifiedMessages;
        added.verifiedBytes = verifiedBytes - earlier.verifiedBytes;
        added.badChecksums = badChecksums - earlier.badChecksums;
        added.oversizePieces = oversizePieces - earlier.oversizePieces;
        return added;
    }

    Harvest copy() {
        return since(new Harvest());
    }
}
