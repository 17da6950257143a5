package io.github.serialring.cli;

import io.github.serialring.testkit.Jvm;
import io.github.serialring.testkit.Wire;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Runs the packaged jar. */
final class Cli {
    record Result(int exitCode, List<String> out, String err) {}

    private Cli() {}

    static Process start(Object... arguments) throws IOException {
        ProcessBuilder command =
                Jvm.java("-jar", Path.of("target/serialring.jar").toString());
        List.of(arguments).forEach(argument -> command.command().add(argument.toString()));
        return command.start();
    }

    static Result finish(Process process) throws IOException, InterruptedException {
        List<String> out = process.inputReader().lines().toList();
        String err = Wire.text(process.getErrorStream().readAllBytes());
        return new Result(process.waitFor(), out, err);
    }

    static Result run(Object... arguments) throws IOException, InterruptedException {
        return finish(start(arguments));
    }
}
