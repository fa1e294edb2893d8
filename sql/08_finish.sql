DROP PROCEDURE _minstation_define;
