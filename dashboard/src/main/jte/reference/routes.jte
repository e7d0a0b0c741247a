@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.reference.ApiReference
@param PageFrame frame
@param ApiReference reference
@template.layout.dashboard(frame = frame, body = @`
  <header class="top">
    <div>
      <h1>API reference</h1>
      <p class="lead">Version ${reference.version()}. Admin routes take <code>Authorization: Bearer</code>; checks and gateways are on the check port. A refusal is <code>{"error": {"code", "message", "status"}}</code>.</p>
    </div>
    <a class="button" href="${Urls.of("/openapi.json")}">OpenAPI file</a>
  </header>
  @for(var group : reference.groups())
    <section class="card flush">
      <header><h2>${group.name()}</h2> <span class="hint">${group.description()}</span></header>
      @for(var operation : group.operations())
        <details class="operation" id="${operation.id()}">
          <summary><span class="method ${operation.method()}">${operation.method()}</span> <code>${operation.path()}</code> <span class="hint">${operation.summary()}</span></summary>
          <div class="stack">
            <p>@template.reference.prose(text = operation.description())</p>
            @if(!operation.parameters().isEmpty())
              <h3>Parameters</h3>
              @template.reference.fields(fields = operation.parameters())
            @endif
            @for(var part : operation.bodies())
              <h3>${part.title()} <span class="hint">@template.reference.prose(text = part.description())</span></h3>
              @template.reference.fields(fields = part.fields())
              @if(part.example() != null)
                <pre>${part.example()}</pre>
              @endif
            @endfor
          </div>
        </details>
      @endfor
    </section>
  @endfor
`)
