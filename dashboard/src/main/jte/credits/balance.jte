@import dev.keyward.dashboard.html.Formats
@import dev.keyward.schemas.credits.Balance
@param Balance credits
@param String action
@param boolean mayWrite
@param String without
<section class="card" id="credits">
  <header>
    <h2>Credits</h2>
    @if(mayWrite)
      <div class="actions">
        @if(credits.balance() != null)
          <button type="button" id="open-remove-credits" class="small risky" data-open="remove-credits">Remove balance</button>
        @endif
        <button type="button" id="open-grant" class="small" data-open="grant">${credits.balance() == null ? "Start a balance" : "Change"}</button>
      </div>
    @endif
  </header>
  @if(credits.balance() == null)
    <p class="hint">${without}</p>
  @else
    <p class="figure">${Formats.number(credits.balance())} <span class="hint">${credits.balance() < 0 ? "overspent: the next top-up pays for it" : "left"}</span></p>
  @endif
</section>
@if(mayWrite)
  @template.forms.dialog(id = "grant", title = "Change the balance", action = action, submit = "Change balance", body = @`
    <label class="field"><span>Change</span>
      <select name="how"><option value="add">Add to the balance</option><option value="set">Set the balance</option></select>
    </label>
    <label class="field"><span>Credits <span class="hint">add a negative number to take some away</span></span>
      <input name="amount" type="number" step="1" required>
    </label>
  `)
  @if(credits.balance() != null)
    @template.forms.dialog(id = "remove-credits", title = "Remove this balance?", action = action, submit = "Remove balance", danger = true, body = @`
      <input type="hidden" name="remove" value="true">
      <p>Checks will no longer need these credits. <strong>This gives more access, not less.</strong> To stop them, set the balance to 0.</p>
    `)
  @endif
@endif
