@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.webhooks.WebhookPages
@import dev.keyward.schemas.webhooks.DeliveryAttempt
@import dev.keyward.schemas.webhooks.WebhookAnswer
@import java.util.List
@param PageFrame frame
@param WebhookAnswer webhook
@param String version
@param List<DeliveryAttempt> attempts
!{var state = webhook.state();}
!{var url = Urls.webhook(webhook);}
@template.layout.dashboard(frame = frame, body = @`
  <a class="back" href="${Urls.webhooks(webhook.space())}">Webhooks</a>
  <header class="top">
    <div class="titled"><h1>Webhook</h1> @template.parts.status(status = state.status().label())</div>
    <div class="actions">
      @template.forms.toggle(action = url + "/switch", enabled = !webhook.enabled(), label = webhook.enabled() ? "Switch off" : "Switch on")
      <button type="button" id="open-replay" data-open="replay">Replay</button>
      <button type="button" id="open-rotate" data-open="rotate">Rotate secret</button>
      <button type="button" id="open-delete" class="risky" data-open="delete">Delete</button>
      <button type="button" id="send-test" class="primary" hx-post="${url}/test" hx-target="#outcome" hx-sync="this:drop">Send a test</button>
    </div>
  </header>
  @if(state.status() == WebhookAnswer.Status.NEEDS_SECRET)
    <p class="notice bad">Its secret was sealed under another sealing key. Rotate the secret, and give the new one to the receiver. Its events wait until then.</p>
  @elseif(!webhook.enabled())
    <p class="notice warn">It is switched off. ${webhook.disabledReason()} Switch it on, and it goes on where it stopped.</p>
  @elseif(state.failingSince() != null)
    <p class="notice warn">It has failed since @template.parts.moment(time = state.failingSince()), and is tried again at ${Formats.moment(state.nextAttemptAt())}.</p>
  @endif
  <section class="card">
    <header>
      <h2>Settings</h2>
      <div class="actions"><button type="button" id="open-edit" class="small" data-open="edit">Edit</button></div>
    </header>
    <dl class="facts" id="details">
      <dt>Id</dt><dd><code>${webhook.id()}</code></dd>
      <dt>URL</dt><dd>${webhook.url()}</dd>
      @if(webhook.description() != null)
        <dt>Description</dt><dd><bdi>${webhook.description()}</bdi></dd>
      @endif
      <dt>Events</dt><dd>${webhook.types() == null ? "All" : String.join(", ", webhook.types())}</dd>
      <dt>Waiting</dt><dd>${WebhookPages.pending(state)}</dd>
      @if(state.lastFailure() != null)
        <dt>Last failure</dt><dd>@template.parts.time(time = state.lastFailure().time()): ${state.lastFailure().error()}</dd>
      @endif
      @if(webhook.graceEndsAt() != null)
        <dt>Old secret</dt><dd>Signs too until @template.parts.moment(time = webhook.graceEndsAt())</dd>
      @endif
    </dl>
  </section>
  <section class="card flush">
    <header><h2>Deliveries</h2></header>
    @if(attempts.isEmpty())
      @template.parts.empty(title = "Nothing was sent yet", body = @`Send a test to see that the receiver answers.`)
    @else
      <table class="list">
        <thead><tr><th>Event</th><th>Sent</th><th>Outcome</th><th>Answer</th></tr></thead>
        <tbody id="rows">
          @for(var attempt : attempts)
            <tr>
              <td><span class="name">${attempt.type()}</span> <span class="hint">${attempt.eventId()}</span></td>
              <td data-label="Sent">@template.parts.time(time = attempt.time())</td>
              <td data-label="Outcome">${attempt.summary()}</td>
              <td data-label="Answer"><bdi class="answer">${attempt.answer()}</bdi></td>
            </tr>
          @endfor
        </tbody>
      </table>
    @endif
  </section>
  @template.forms.dialog(id = "edit", title = "Edit webhook", action = url + "/edit", submit = "Save changes", body = @`
    <input type="hidden" name="version" value="${version}">
    @template.webhooks.fields(url = webhook.url(), description = webhook.description(), types = webhook.types())
  `)
  @template.forms.dialog(id = "replay", title = "Send events again", action = url + "/replay", submit = "Replay", body = @`
    <label class="field">From
      <input name="from" required spellcheck="false" placeholder="2031-05-01T10:00:00Z">
      <span class="hint">A date, or a time with an offset. Every event since then is sent again, and the webhook is switched on.</span>
    </label>
  `)
  @template.forms.dialog(id = "rotate", title = "Rotate the secret?", action = url + "/rotate", submit = "Rotate", body = @`
    <p>For a day, deliveries are signed with both the old secret and the new.</p>
  `)
  @template.forms.dialog(id = "delete", title = "Delete this webhook?", action = url + "/delete", submit = "Delete", danger = true, body = @`
    <p>It gets no more events. <strong>This cannot be undone.</strong> To stop it for a while, switch it off instead.</p>
  `)
`)
