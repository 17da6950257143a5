package io.github.serialring.ring;

import java.util.Arrays;

/** One block of a {@link BlockRing}. Its contents hold still only for the thread that owns it. */
public final class Block {
    /** Where a block is in its cycle. */
    public enum State {
        FREE,
        /** Being filled. */
        USING,
        /** Part of a whole message, ready for the reader. */
        USED
    }

    private static final State[] STATES = State.values();

    private final int index;
    final byte[] bytes;
    int length;
    int messageLength;
    boolean endsMessage;
    /** A number, since storing a reference in a long-lived object costs a fence under G1. */
    private int state;

    Block(int index, int size) {
        this.index = index;
        this.bytes = new byte[size];
    }

    public int index() {
        return index;
    }

    public State state() {
        return STATES[state];
    }

    /** The number of bytes written to this block. */
    public int length() {
        return length;
    }

    /** The length of the whole message that this USED block is part of. */
    public int messageLength() {
        return messageLength;
    }

    /** Whether this USED block is the last one of its message. */
    public boolean endsMessage() {
        return endsMessage;
    }

    /** Copies the {@link #length()} bytes of this block to {@code target} at {@code offset}. */
    public void copyTo(byte[] target, int offset) {
        System.arraycopy(bytes, 0, target, offset, length);
    }

    public byte[] toByteArray() {
        return Arrays.copyOf(bytes, length);
    }

    void free() {
        length = 0;
        enter(State.FREE);
    }

    @SuppressWarnings("EnumOrdinal") // only an index into values()
    void enter(State next) {
        state = next.ordinal();
    }
}
