package io.github.serialring.internal.buffer;

/**
 * Where sequence numbers stand between two starts of a consumer.
 *
 * @param lastGiven the last number used, be it by a message that was dropped
 * @param lastKept the number of the last message that left the ring for the route or the spool
 */
public record Numbering(long lastGiven, long lastKept) {
    public static final Numbering START = new Numbering(0, 0);

    public Numbering orLater(Numbering other) {
        return other.lastGiven > lastGiven ? other : this;
    }
}
