package io.github.serialring.guest;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Checks take turns on one guest, which is booted for the first and ended after the last. */
abstract class OnGuest {
    static final String UART = Guest.BOARD.uart;
    static final String ADAPTER = "/dev/ttyUSB0";

    Guest guest;
    Cable uart;

    @RegisterExtension
    final BeforeEachCallback boot = context -> guest = context.getRoot()
            .getStore(ExtensionContext.Namespace.GLOBAL)
            .getOrComputeIfAbsent(Guest.class, type -> boot(), Guest.class);

    @BeforeEach
    void connect() {
        uart = guest.emulator.cable("uart");
    }

    @AfterEach
    void reset() {
        try {
            System.out.println(guest.log());
        } finally {
            guest.reset();
        }
    }

    static void assume16550() {
        assumeTrue(Guest.BOARD == Board.AMD64, "needs a PC's 16550");
    }

    /** Line {@code number} of a device that has no checksum. Its length shares no factor with any buffer's. */
    static String line(int number) {
        return "%07d %s %07d".formatted(number, "-".repeat(50), number);
    }

    static String lines(int from, int to) {
        return IntStream.range(from, to).mapToObj(number -> line(number) + "\n").collect(Collectors.joining());
    }

    private static Guest boot() {
        try {
            return new Guest();
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException("the guest did not boot", e);
        }
    }
}
