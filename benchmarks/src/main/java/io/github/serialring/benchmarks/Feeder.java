package io.github.serialring.benchmarks;

import io.github.serialring.testkit.Nmea;
import io.github.serialring.testkit.Pty;
import io.github.serialring.testkit.Wire;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Plays a device that sends sentences of 74 bytes. */
final class Feeder {
    static final int SENTENCE_SIZE = 74;
    /** Where a timed sentence carries the moment of its sending, as 16 letters of four bits each. */
    static final int STAMP_AT = 7;

    private static final int SENTENCES_PER_WRITE = 1000;

    private Feeder() {}

    /** Sends as fast as the reader takes it. */
    static void flood(Pty device, long sentences) {
        byte[] many = Wire.bytes(Nmea.numbered(1).repeat(SENTENCES_PER_WRITE));
        for (long left = sentences; left > 0; left -= SENTENCES_PER_WRITE) {
            device.sendBlocking(
                    left >= SENTENCES_PER_WRITE
                            ? many
                            : Wire.bytes(Nmea.numbered(1).repeat((int) left)));
        }
    }

    /** Sends a sentence at a time, to each device in turn and never waiting; returns how many bytes did not fit. */
    static long pace(List<Pty> devices, long sentences, double perSecond) {
        byte[] sentence = Wire.bytes(Nmea.numbered(1));
        long began = System.nanoTime();
        long refused = 0;
        for (long i = 0; i < sentences; i++) {
            LockSupport.parkNanos(began + (long) (i * 1e9 / perSecond) - System.nanoTime());
            long now = System.nanoTime();
            for (int digit = 0; digit < 16; digit++) {
                sentence[STAMP_AT + digit] = (byte) ('A' + ((now >>> (4 * digit)) & 0xF));
            }
            refused += SENTENCE_SIZE - devices.get((int) (i % devices.size())).offer(sentence);
        }
        return refused;
    }

    /** On Linux, nanoTime is one clock for all processes. */
    static long sentAt(byte[] sentence) {
        long nanos = 0;
        for (int digit = 0; digit < 16; digit++) {
            nanos |= (long) (sentence[STAMP_AT + digit] - 'A') << (4 * digit);
        }
        return nanos;
    }
}
