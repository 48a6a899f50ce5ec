pub struct Report;
pub struct Taken;
