package dev.varve.cli;

import java.util.concurrent.locks.LockSupport;

/** Lets a command that runs for good end well on SIGTERM or Ctrl-C, with an exit code of its own. */
final class Termination {
    private static volatile boolean begun;

    private Termination() {}

    /** From now until the result is run, a signal interrupts this thread, and the JVM then waits for it. */
    static Runnable watch() {
        Thread owner = Thread.currentThread();
        Thread hook = new Thread(
                () -> {
                    begun = true;
                    owner.interrupt();
                    try {
                        owner.join();
                    } catch (InterruptedException e) {
                        Thread.currentThread().interrupt();
                    }
                },
                "varve-stop");
        Runtime.getRuntime().addShutdownHook(hook);
        return () -> {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException shuttingDown) {
                begun = true;
            }
        };
    }

    /** Returns once this thread has been interrupted, which it then no longer is. */
    static void await() {
        while (!Thread.interrupted()) {
            LockSupport.park();
        }
    }

    static void exit(int code) {
        if (begun) {
            Runtime.getRuntime().halt(code);
        }
        System.exit(code);
    }
}
