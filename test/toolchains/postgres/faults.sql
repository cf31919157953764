-- Added to the recipes' schema, so that a test can choose which statement fails.

alter table notes add check (text <> 'unwritable');
alter table outbox add check (payload ->> 'text' <> 'unpublishable');

create function cut_connection() returns trigger language plpgsql as $$
begin
  perform pg_terminate_backend(pg_backend_pid());
  -- The signal ends this sleep, and the session.
  perform pg_sleep(60);
  return null;
end $$;

create trigger fatal after insert on notes for each row when (new.text = 'fatal') execute function cut_connection();

create table fatal_at_commit ();
create constraint trigger fatal after insert on fatal_at_commit initially deferred
  for each row execute function cut_connection();

insert into sessions select 'token-' || n, 'user-' || n from generate_series(0, 999) as n;
