package dev.keyward.cli.options;

import dev.keyward.cli.client.ApiRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The stretch of time that a command looks at. */
public final class PeriodOptions {
    @Option(
            names = "--from",
            paramLabel = "TIME",
            converter = FlagValues.Past.class,
            description = "The start: a time with an offset, a date, or how long ago, such as 12h or 7d.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "TIME", converter = FlagValues.Past.class, description = "The end.")
    @Nullable
    String to;

    public ApiRequest on(ApiRequest call) {
        return call.filter("from", from).filter("to", to);
    }
}
