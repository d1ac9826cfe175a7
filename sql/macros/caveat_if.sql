-- One rule: its code and its sentence where it applies, and otherwise NULL.
create or replace macro caveat_if(applies, its_code, its_detail) as case
    when applies then struct_pack(code := its_code, detail := its_detail::varchar)
end;
