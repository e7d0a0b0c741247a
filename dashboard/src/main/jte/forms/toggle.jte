@import dev.keyward.dashboard.forms.PostedForm
@param String action
@param boolean enabled
@param String label
@param String id = "switch"
<form method="post" action="${action}" hx-post="${action}" hx-target="#outcome" hx-sync="this:drop">
  <input type="hidden" name="once" value="${PostedForm.newIdempotencyKey()}">
  <input type="hidden" name="enabled" value="${String.valueOf(enabled)}">
  <button type="submit" id="${id}">${label}</button>
</form>
