@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.webhooks.WebhookPages
@import dev.keyward.schemas.webhooks.WebhookAnswer
@import java.util.List
@param PageFrame frame
@param String space
@param List<WebhookAnswer> webhooks
@template.layout.dashboard(frame = frame, body = @`
  <header class="top">
    <div>
      <h1>Webhooks</h1>
      <p class="lead">Each gets this space's events, signed, at least once, and in order within an owner.</p>
    </div>
    <div class="actions"><button type="button" id="open-create" class="primary" data-open="create">Create webhook</button></div>
  </header>
  <div class="card flush">
    @if(webhooks.isEmpty())
      @template.parts.empty(title = "No webhooks yet", body = @`Create one to tell another service when a key is made, revoked or about to expire.`)
    @else
      <table class="list">
        <thead><tr><th>Receiver</th><th>Status</th><th>Waiting</th><th>Last failure</th></tr></thead>
        <tbody id="rows">
          @for(var webhook : webhooks)
            <tr>
              <td><a class="name" href="${Urls.webhook(webhook)}">${webhook.url()}</a> <bdi class="hint">${webhook.description()}</bdi></td>
              <td data-label="Status">@template.parts.status(status = webhook.state().status().label())</td>
              <td data-label="Waiting">${WebhookPages.pending(webhook.state())}</td>
              <td data-label="Last failure">@template.parts.time(time = webhook.state().lastFailure() == null ? null : webhook.state().lastFailure().time())</td>
            </tr>
          @endfor
        </tbody>
      </table>
    @endif
  </div>
  @template.forms.dialog(id = "create", title = "Create a webhook", action = Urls.webhooks(space), submit = "Create webhook", body = @`
    @template.webhooks.fields()
  `)
`)
