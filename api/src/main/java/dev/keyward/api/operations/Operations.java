package dev.keyward.api.operations;

import dev.keyward.api.access.PortalLinks;
import dev.keyward.api.access.Sealer;
import dev.keyward.api.access.SigningKeyVault;
import dev.keyward.api.metrics.Metrics;
import dev.keyward.api.metrics.WriteMetrics;
import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.KeyImporter;
import dev.keyward.verifier.fleet.Fleet;
import dev.keyward.webhooks.Deliveries;

/** Every operation of an api node. */
public record Operations(
        Lookups lookups,
        KeyOperations keys,
        OwnKeyOperations ownKeys,
        OwnAccessOperations ownAccess,
        ImportOperations imports,
        OwnerOperations owners,
        SpaceOperations spaces,
        EventOperations events,
        WebhookOperations webhooks,
        UsageOperations usage,
        CreditOperations credits,
        FleetOperations fleet,
        UpgradeOperations upgrade) {

    public static Operations over(
            CommandClient commands,
            Lookups reads,
            Fleet fleet,
            Sealer sealer,
            PortalLinks links,
            Deliveries deliveries,
            Metrics metrics) {
        FormatUpgrade upgrade = new FormatUpgrade(commands, reads.model(), fleet);
        WritePath writes = new WritePath(commands, fleet, upgrade, sealer, new WriteMetrics(metrics, fleet));
        KeyWrites keyWrites = new KeyWrites(writes, reads.model(), upgrade);
        return new Operations(
                reads,
                new KeyOperations(reads, keyWrites),
                new OwnKeyOperations(reads, keyWrites),
                new OwnAccessOperations(reads, writes),
                new ImportOperations(reads, new KeyImporter(commands, reads.model()), writes),
                new OwnerOperations(reads, writes, links),
                new SpaceOperations(reads, writes, new SigningKeyVault(sealer)),
                new EventOperations(reads),
                new WebhookOperations(reads, writes, sealer, deliveries),
                new UsageOperations(reads),
                new CreditOperations(reads, writes),
                new FleetOperations(fleet, writes),
                new UpgradeOperations(reads, writes, upgrade));
    }
}
