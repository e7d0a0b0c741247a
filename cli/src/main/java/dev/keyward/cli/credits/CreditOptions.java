package dev.keyward.cli.credits;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.cli.output.Output;
import dev.keyward.schemas.credits.Balance;
import dev.keyward.schemas.credits.Grant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Shows a balance, or changes it. */
public final class CreditOptions {
    @Option(names = "--add", paramLabel = "N", description = "Add so many credits. A negative number takes them away.")
    @Nullable
    Long add;

    @Option(names = "--set", paramLabel = "N", description = "Make this the balance, whatever it was.")
    @Nullable
    Long set;

    @Option(names = "--remove", description = "End the metering: checks then spend no credits of this balance.")
    boolean remove;

    /** {@code call} makes the request with a method. */
    public void run(ClientOptions client, WriteOptions write, Function<String, ApiRequest> call) {
        int changes = (add == null ? 0 : 1) + (set == null ? 0 : 1) + (remove ? 1 : 0);
        if (changes > 1) {
            throw client.wrongUsage("Give only one of --add, --set and --remove.");
        }
        ApiResponse answer = changes == 0
                ? client.admin().send(call.apply("GET"))
                : write.send(
                        client,
                        remove ? call.apply("DELETE") : call.apply("POST").json(new Grant(add, set)));
        Long balance = answer.as(Balance.class).balance();
        client.output()
                .result(
                        answer,
                        balance == null
                                ? "There is no balance."
                                : "The balance is " + Output.count(balance, "credit") + ".");
    }
}
