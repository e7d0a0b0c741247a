<label class="field"><span>Reason <span class="hint">optional, kept in the audit log</span></span>
  <input name="reason">
</label>
