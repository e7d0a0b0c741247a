// Pages load htmx as a classic script, and its package declares only the module.
declare const htmx: typeof import("htmx.org").default;
