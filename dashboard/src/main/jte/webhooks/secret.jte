@import dev.keyward.dashboard.html.Formats
@import dev.keyward.schemas.webhooks.WebhookAnswer
@import java.util.List
@param String title
@param WebhookAnswer webhook
@param List<String> warnings
<dialog class="wide" aria-labelledby="outcome-title">
  <h2 id="outcome-title">${title}</h2>
  <div class="body">
    <p>Give this secret to the receiver, which checks signatures with it. <strong>It will not be shown again.</strong></p>
    @template.parts.copy(id = "secret", text = webhook.secret(), label = "Copy the secret", first = true)
    @if(webhook.graceEndsAt() != null)
      <p>The old secret signs too until @template.parts.moment(time = webhook.graceEndsAt()).</p>
    @endif
    @for(var warning : warnings)
      <p class="notice warn">${warning}</p>
    @endfor
  </div>
  <footer><button type="button" class="primary" data-close>Done</button></footer>
</dialog>
