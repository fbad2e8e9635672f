import { Type } from 'class-transformer';
import { IsEmail, IsIn, IsInt, IsOptional, Matches, Max, MaxLength, Min } from 'class-validator';

const AMOUNT = /^\d{1,8}(\.\d{1,2})?$/;
const STATUSES = ['pending', 'paid', 'shipped', 'cancelled'];

export class ListDto {
  @Type(() => Number) @IsInt() @Min(1) page = 1;
  @Type(() => Number) @IsInt() @Min(1) @Max(100) pageSize = 20;
}

export class CreateDto {
  @IsEmail() @MaxLength(200) customerEmail!: string;
  @Matches(AMOUNT) total!: string;
  @IsOptional() @IsIn(STATUSES) status?: string;
}

export class UpdateDto {
  @IsOptional() @IsEmail() @MaxLength(200) customerEmail?: string;
  @IsOptional() @Matches(AMOUNT) total?: string;
  @IsOptional() @IsIn(STATUSES) status?: string;
  @IsOptional() @IsInt() version?: number;
}
